//! The writer for HTML. Each page is one file with no script and nothing to fetch.
//!
//! Rust works out words and coordinates. The templates write the markup, and escape every value.

use std::sync::LazyLock;

use graph_shuffle::Error;
use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};
use serde_json::{Value, json};

use crate::report::Report;
use crate::sentences;
use base::error::bug;
use base::verdict::Verdict;
use base::words;
use batch::census::Census;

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
    templates.add_template("shuffle.html", include_str!("templates/shuffle.html"))?;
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

/// The page of one run. The family's template adds its sections, from `context`.
pub(crate) fn page(report: &Report, template: &str, mut context: Value) -> Result<String, Error> {
    context["report"] = json!(report.document);
    context["tone"] = json!(report.document.answer.verdict());
    context["subject"] = json!(report.subject);
    context["checks"] = json!(report.checks);
    render(template, context)
}

pub fn census(census: &Census, command: &str) -> Result<String, Error> {
    let orders = Vec::from_iter(
        census.orders.iter().take(LISTED_ORDERS).map(|((_, order), graphs)| (order, graphs)),
    );
    let tone = match census.worst() {
        _ if census.error_count > 0 => Verdict::Refuted,
        Some(verdict) if !census.partial || verdict == Verdict::Refuted => verdict,
        _ => Verdict::Inconclusive,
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
