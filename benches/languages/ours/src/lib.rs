//! The examples' parsers. Each call gives what it built, or `None` if it found an error.
#![allow(dead_code, reason = "the examples' programs are not called")]

#[path = "../../../../examples/graphql.rs"]
mod graphql_example;

#[path = "../../../../examples/javascript"]
mod javascript_example {
    pub mod early;
    mod names;
    mod nodes;
    mod patterns;
    pub mod syntax;
}

#[path = "../../../../examples/lua"]
mod lua_example {
    mod ast;
    pub mod contextual {
        include!(concat!(env!("OUT_DIR"), "/contextual.rs"));
    }
    mod literal;
    pub mod syntax;
}

use std::any::Any;

pub type Built = Option<Box<dyn Any>>;

fn keep_if(is_wanted: bool, built: impl Any) -> Built {
    is_wanted.then(|| Box::new(built) as Box<dyn Any>)
}

macro_rules! calls {
    ($language:ident, $parser:expr) => {
        pub mod $language {
            use super::*;

            pub fn parse(text: &'static str) -> Built {
                keep_if(true, $parser.parse(text).ok()?)
            }

            pub fn recover(text: &'static str) -> Built {
                let recovered = $parser.recover(text);
                keep_if(recovered.errors.is_empty(), recovered)
            }

            /// Gives `None` if it found no error.
            pub fn repair(text: &'static str) -> Built {
                let recovered = $parser.recover(text);
                keep_if(!recovered.errors.is_empty(), recovered)
            }

            pub fn tree(text: &'static str) -> Built {
                let tree = $parser.tree(text);
                keep_if(tree.errors().is_empty(), tree)
            }
        }
    };
}

calls!(lua, lua_example::syntax::Lua::block());
calls!(graphql, graphql_example::GraphQl::document());
calls!(
    javascript,
    javascript_example::syntax::JavaScript::script(&mut javascript_example::early::Context::new(false))
        .max_depth(100_000)
);

pub fn contextual_lua(text: &'static str) -> Built {
    keep_if(true, lua_example::contextual::Lua::block().parse(text).ok()?)
}
