//! Any shuffle (Π, F) as the target of a job.

use std::path::Path;
use std::sync::Arc;

use graph_shuffle::{Error, Group};
use itertools::Itertools;

use super::command::flag;
use super::job::{ProtocolSource, Recipe, Target};
use base::error::reject;
use notation::listing::target::{WrittenTarget, read_target};
use shuffle::result::GraphFacts;
use shuffle::target::TargetLaw;

impl Target {
    /// `spec` is what `--target` takes. A path counts from `base`.
    pub fn of_spec(
        spec: &str,
        base: &Path,
        points: Option<usize>,
        recipe: &Recipe,
    ) -> Result<Self, Error> {
        let input = read_target(spec, base, points)?;
        let of_group = |group: Group| {
            let generators = std::iter::once("()".into())
                .chain(group.generators().iter().map(ToString::to_string));
            Self::of_group(&{ generators }.join(", "), Some(group.degree()), recipe)
        };
        let mut target = match input.target {
            WrittenTarget::Generated(generators) => {
                of_group(Group::generated(generators[0].degree(), &generators)?)?
            }
            WrittenTarget::Family(family) => {
                let law = TargetLaw::new(family);
                match law.enclosing_group()? {
                    // Every method and every protocol for groups then applies.
                    group if group.order() == law.size() && law.shares().is_none() => {
                        of_group(group)?
                    }
                    _ if matches!(recipe.source, ProtocolSource::Builtin(_)) => reject!(
                        "`{}` shuffles uniformly on a group, and this target is not such a shuffle. Give \
                         `--protocol` a script of your own.",
                        recipe.name()
                    ),
                    _ => Self::of_law(law)?,
                }
            }
        };
        target.notes.extend(input.notes);
        let arguments =
            [flag("--target", Some(&input.argument)), flag("--points", points)].concat();
        Ok(Self { name: input.argument, arguments, ..target })
    }

    /// With no name yet.
    pub fn of_law(law: TargetLaw) -> Result<Self, Error> {
        Ok(Self {
            name: String::new(),
            graph: None,
            hypergraph: None,
            group: Some(law.enclosing_group()?),
            law: Some(Arc::new(law)),
            format: GraphFacts::LAW.into(),
            directed: false,
            notes: Vec::new(),
            arguments: Vec::new(),
        })
    }
}
