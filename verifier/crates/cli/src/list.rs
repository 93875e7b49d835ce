//! `verify list`.

use graph_shuffle::{Builtin, Error, Flaw, Graph, MAX_ARCS, MAX_VERTICES};

use base::options::Options;
use base::progress::Control;
use base::words::number;
use function::choice;
use function::listing::Listing;
use notation::listing::{published, published_names};
use render::listing::sentences;
use render::terminal::BOLD;

pub(crate) fn text() -> Result<String, Error> {
    let heading = |text: &str| format!("\n{BOLD}{text}{BOLD:#}");
    let item = |name: &str, about: &str| format!("  {name:<18} {about}");
    let (families, named): (Vec<_>, Vec<_>) =
        Graph::catalogue().partition(|(form, _)| form.contains(':'));
    let mut lines = vec![format!("{BOLD}{:<21}vertices   arcs     |Aut₀|{BOLD:#}", "Graphs")];
    for (form, about) in named {
        let graph: Graph = form.parse()?;
        let (arcs, order) = (number(graph.arcs().len()), number(graph.automorphisms()?.order()));
        lines
            .push(item(form, &format!("{:>8} {arcs:>6} {order:>10}  {}", graph.vertices(), about)));
    }
    lines.push(heading(&format!(
        "Families, on N vertices (at most {}, with {} arcs)",
        number(MAX_VERTICES),
        number(MAX_ARCS)
    )));
    lines.extend(families.iter().map(|(form, about)| item(form, about)));
    lines.push(heading("Protocols"));
    lines.extend(Builtin::ALL.iter().map(|(builtin, about)| item(&builtin.to_string(), about)));
    lines.push(item("FILE.rhai", "a script of your own"));
    lines.push(heading("Flaws"));
    lines.extend(Flaw::FORMS.iter().map(|(form, about)| item(form, about)));
    lines.push(heading(&format!("{:<26}cards  shuffles  runtime", "Listings, with no graph")));
    for name in published_names() {
        lines.push(listing(&published(name)?)?);
    }
    lines.push(format!("  {:<24} a listing of your own", "FILE.cards"));
    Ok(lines.join("\n"))
}

/// Its figures are worked out here and now, and the shuffles are the expected number.
fn listing(listing: &Listing) -> Result<String, Error> {
    let result = choice::verify(listing, &Options::default(), &Control::new())?;
    Ok(format!(
        "  {:<24}{:>5}  {:>8}  {:<9}  {}",
        listing.name(),
        listing.cards(),
        result.expected_shuffles().unwrap_or_default(),
        sentences::runtime(&result).unwrap_or_default(),
        listing.wording.title.as_deref().unwrap_or_default()
    ))
}
