//! Plain loops in place of the iterator methods that bring a dozen functions for each type of iterator.
#![allow(clippy::while_let_on_iterator, reason = "`for` is one more function for each")]

use std::collections::VecDeque;

use proc_macro2::TokenStream;
use quote::ToTokens;

pub trait Gather: Iterator + Sized {
    /// As `collect`.
    fn gather<C: Default + Collection<Self::Item>>(mut self) -> C {
        let mut all: C = C::default();
        while let Some(item) = self.next() {
            all.add_one(item);
        }
        all
    }

    /// As `collect` into a `Result`.
    fn try_gather<T, E>(mut self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        let mut all: Vec<T> = Vec::new();
        while let Some(item) = self.next() {
            all.push(item?);
        }
        Ok(all)
    }

    /// As `max_by_key`: the last of the greatest.
    fn greatest_by<K: Ord>(mut self, key: impl Fn(&Self::Item) -> K) -> Option<Self::Item> {
        let mut best: Self::Item = self.next()?;
        while let Some(item) = self.next() {
            if key(&item) >= key(&best) {
                best = item;
            }
        }
        Some(best)
    }
}

impl<I: Iterator> Gather for I {}

pub trait Collection<T> {
    fn add_one(&mut self, item: T);

    /// As `extend`.
    fn add_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.add_one(item);
        }
    }
}

impl<T> Collection<T> for Vec<T> {
    #[inline(always)]
    fn add_one(&mut self, item: T) {
        self.push(item);
    }
}

impl<T> Collection<T> for VecDeque<T> {
    fn add_one(&mut self, item: T) {
        self.push_back(item);
    }
}

impl<T: ToTokens> Collection<T> for TokenStream {
    fn add_one(&mut self, item: T) {
        item.to_tokens(self);
    }
}

impl Collection<char> for String {
    fn add_one(&mut self, letter: char) {
        self.push(letter);
    }
}

impl Collection<&str> for String {
    fn add_one(&mut self, text: &str) {
        self.push_str(text);
    }
}

impl Collection<String> for String {
    fn add_one(&mut self, text: String) {
        self.push_str(&text);
    }
}
