//! The exit codes.

use graph_shuffle::{Error, ErrorKind};

use base::verdict::Verdict;

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Sound,
    Inconclusive,
    Refuted,
    BadInput,
    Bug,
    Interrupted,
}

impl Exit {
    pub fn code(self) -> u8 {
        // 70 is `EX_SOFTWARE` of sysexits.h.
        [0, 3, 1, 2, 70, 130][self as usize]
    }
}

impl From<Verdict> for Exit {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Proved | Verdict::Passed => Self::Sound,
            Verdict::Inconclusive => Self::Inconclusive,
            Verdict::Refuted => Self::Refuted,
        }
    }
}

impl From<&Error> for Exit {
    fn from(error: &Error) -> Self {
        if error.kind() == ErrorKind::Bug { Self::Bug } else { Self::BadInput }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use base::options::Options;
    use base::progress::Control;
    use base::verdict::{Method, SHUFFLE_CHECKS};
    use shuffle::finding::Finding;
    use shuffle::result::ShuffleResult;
    use shuffle::testing;

    #[test]
    fn a_failed_guard_is_told_from_a_job_out_of_reach() {
        let problem = testing::variant("general", &"petersen".parse().unwrap(), "input-left", 1);
        let problem = problem.unwrap();
        let mut false_proof = Finding::new(Method::Symmetry);
        SHUFFLE_CHECKS.into_iter().for_each(|check| false_proof.holds(check));
        let bug = ShuffleResult::new(&problem, false_proof, 0.0).unwrap_err();
        assert!(bug.to_string().contains("This is a bug"));
        assert_eq!((bug.kind(), Exit::from(&bug).code()), (ErrorKind::Bug, 70));

        let exact = Options::default().method(Method::Exact);
        let large = shuffle::choice::run(&problem, &exact, &Control::new()).unwrap_err();
        assert_eq!((large.kind(), Exit::from(&large).code()), (ErrorKind::OutOfReach, 2));
    }
}
