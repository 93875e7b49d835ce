//! The stabiliser S of the opened layout in R × T, as the automorphisms of the layout's diagram.

use graph_shuffle::machine::StabiliserChain;
use graph_shuffle::{Error, Group};
use num_bigint::BigUint;

use super::diagram::Diagram;
use super::groups::Groups;
use crate::shape::Shape;
use math::exact::factorial;

pub(super) struct Stabiliser {
    /// What S does to the inputs.
    pub image: Group,
    /// |S|, unless the part of S that fixes every input is too large to read from a float.
    pub order: Option<BigUint>,
    /// The logarithm of |S| without the exchanges of look-alike cards and piles.
    pub ln_reduced_order: f64,
}

pub(super) fn of(shape: &Shape, groups: &Groups) -> Result<Stabiliser, Error> {
    let Diagram { graph, look_alikes } = Diagram::of(shape, groups);
    let inputs = shape.slots.len();
    // Condition 10: these generators have been checked to be automorphisms.
    let (generators, ln_reduced_order) = graph.automorphisms()?;

    // |S| = |H| × |kernel|, and the kernel is what is left when each input has a colour of its own.
    let ln_kernel =
        if graph.nodes() == inputs { 0.0 } else { graph.pinned(inputs).automorphisms()?.1 };
    // Condition 10: the order of H is counted exactly, and must agree with that quotient.
    let image = StabiliserChain::group_of_order(inputs, &generators, ln_reduced_order - ln_kernel)?;
    let look_alikes: BigUint = look_alikes.into_iter().map(factorial).product();
    // Below 10⁹ the float is within far less than a half of the kernel's order.
    let order = (ln_kernel < 1e9f64.ln())
        .then(|| image.order() * ln_kernel.exp().round() as u64 * look_alikes);
    Ok(Stabiliser { image, order, ln_reduced_order })
}
