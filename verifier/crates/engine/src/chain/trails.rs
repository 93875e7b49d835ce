//! Many traces that share their beginnings.

use super::sites::Look;

/// Traces by number, each as the one before its last look and that look.
#[derive(Default)]
pub struct Trails(Vec<(u32, Look)>);

impl Trails {
    /// The number of the empty trace.
    pub const EMPTY: u32 = 0;

    /// The looks that are kept, of all traces together.
    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// The trace after one more step, which may show nothing.
    pub fn extended(&mut self, trace: u32, look: Option<Look>) -> u32 {
        let Some(look) = look else { return trace };
        self.0.push((trace, look));
        self.0.len() as u32
    }

    pub fn looks(&self, mut trace: u32) -> Vec<Look> {
        let mut looks = Vec::new();
        while trace != Self::EMPTY {
            let (before, look) = self.0[trace as usize - 1];
            looks.push(look);
            trace = before;
        }
        looks.reverse();
        looks
    }
}
