//! A listing's tree of states, as the papers draw it. One layout serves for SVG and for TikZ.

mod captions;
mod detours;
mod fault;
mod figure;
mod formula;
mod layout;
mod paper;
mod picture;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;

pub use figure::TreeFigure;
