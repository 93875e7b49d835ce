//! Where Rhai would quietly do something other than what a script says, this stops the script
//! instead. Otherwise the verdict would be about another protocol.

mod arrays;
pub(crate) mod rounding;
pub(crate) mod source;
mod unlike;

use rhai::Engine;

pub(crate) fn guard(engine: &mut Engine) {
    // Rhai's short cut for plain numbers and strings would pass by the operators defined here.
    engine.set_fast_operators(false);
    arrays::register(engine);
    rounding::register(engine);
    unlike::register(engine);
}

#[cfg(test)]
mod tests;
