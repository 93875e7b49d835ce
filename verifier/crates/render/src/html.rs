//! The HTML pages. Each is one file with no script and nothing to fetch.
//!
//! Rust works out words and coordinates. The templates write the markup, and escape every value.

use std::sync::LazyLock;

use graph_shuffle::Error;
use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};
use serde_json::{Value, json};

use super::sentences;
use super::tree::TreeFigure;
use base::error::bug;
use base::words;
use batch::census::Census;
use function::finding::ListingResult;
use shuffle::result::ShuffleResult;
use store::listing::ListingDocument;
use store::result::Document;

/// The most group orders that a census lists.
const LISTED_ORDERS: usize = 100;

static TEMPLATES: LazyLock<Result<Environment, minijinja::Error>> = LazyLock::new(|| {
    let mut templates = Environment::new();
    templates.set_undefined_behavior(UndefinedBehavior::Strict);
    templates.add_filter("number", |value: minijinja::Value| words::number(value));
    templates.add_filter("real", words::real);
    templates.add_filter("p", words::p_value);
    templates.add_filter("clip", |text: &str, most: usize| words::clipped(text, most));
    templates.add_template("style.css", include_str!("templates/style.css"))?;
    templates.add_template("base.html", include_str!("templates/base.html"))?;
    templates.add_template("figures.html", include_str!("templates/figures.html"))?;
    templates.add_template("report.html", include_str!("templates/report.html"))?;
    templates.add_template("listing.html", include_str!("templates/listing.html"))?;
    templates.add_template("census.html", include_str!("templates/census.html"))?;
    templates.add_template("gate.html", include_str!("templates/gate.html"))?;
    templates.add_template("search.html", include_str!("templates/search.html"))?;
    Ok(templates)
});

pub fn render(name: &str, mut context: Value) -> Result<String, Error> {
    context["version"] = env!("CARGO_PKG_VERSION").into();
    let failed = |error: &minijinja::Error| bug(&format!("the page could not be drawn ({error})"));
    let template = TEMPLATES.as_ref().map_err(failed)?.get_template(name);
    template.and_then(|template| template.render(Serde(&context))).map_err(|error| failed(&error))
}

pub(crate) fn report(report: &ShuffleResult, document: &Document) -> Result<String, Error> {
    render("report.html", crate::shuffle::page::context(report, document))
}

pub(crate) fn listing(
    report: &ListingResult,
    document: &ListingDocument,
    figure: &TreeFigure,
    left_out: &[String],
) -> Result<String, Error> {
    render("listing.html", crate::listing::page::context(report, document, figure, left_out)?)
}

pub(crate) fn search(context: Value) -> Result<String, Error> {
    render("search.html", context)
}

pub fn census(census: &Census, command: &str) -> Result<String, Error> {
    let orders = Vec::from_iter(
        census.orders.iter().take(LISTED_ORDERS).map(|((_, order), graphs)| (order, graphs)),
    );
    let tone = match census.worst() {
        _ if census.error_count > 0 => "refuted".into(),
        Some(verdict) if !census.partial || verdict == base::verdict::Verdict::Refuted => {
            verdict.to_string()
        }
        _ => "inconclusive".into(),
    };
    let more_orders = census.orders.len() - orders.len();
    render(
        "census.html",
        json!({
            "census": census,
            "command": command,
            "sentence": sentences::census(census),
            "tone": tone,
            "orders": orders,
            "more_orders": more_orders,
        }),
    )
}
