//! Plain loops in place of `collect`, `extend` and `for_each`, each use of which compiles up to a dozen functions.

pub trait Gather: Iterator + Sized {
    fn gather(self) -> Vec<Self::Item> {
        let mut items: Vec<Self::Item> = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }

    fn each(self, mut visit: impl FnMut(Self::Item)) {
        for item in self {
            visit(item);
        }
    }
}

impl<I: Iterator> Gather for I {}

pub trait PushAll<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}
