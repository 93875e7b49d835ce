//! A result of any family as it is stored, and as `--json` prints it: schema 1.
//!
//! A key may be added. None is ever renamed or removed.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use base::verdict::{ByCheck, Method, Status, Verdict};

const SCHEMA: u32 = 1;

/// The keys that all results have, around the family's own.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Document<Subject = Value, A = Answer, Figures = Value> {
    pub schema: u32,
    /// The family. The result of a shuffle protocol names none, and has no `warnings`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
    #[serde(flatten)]
    pub subject: Subject,
    #[serde(flatten)]
    pub answer: A,
    pub notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warnings: Option<Vec<String>>,
    pub partial: bool,
    #[serde(flatten)]
    pub figures: Figures,
    pub command: Option<String>,
    pub version: String,
    pub timing: Timing,
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Answer {
    /// Is this protocol sound?
    Judged(Judgement),
    /// Is there a protocol?
    Searched(SearchAnswer),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Judgement {
    pub method: Method,
    pub verdict: Verdict,
    pub checks: ByCheck<Status>,
    pub reasons: ByCheck<String>,
    pub conclusion: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct SearchAnswer {
    pub answer: Existence,
    pub conclusion: String,
    pub listing: Option<String>,
    /// A fraction, as the lower bound is.
    pub expected_shuffles: Option<String>,
    pub least: Option<bool>,
    pub lower_bound: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Existence {
    Found,
    Impossible,
    Unknown,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Timing {
    pub seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub simd: Option<String>,
}

impl Answer {
    /// Such as `proved` or `impossible`.
    pub fn word(&self) -> String {
        match self {
            Self::Judged(judgement) => judgement.verdict.to_string(),
            Self::Searched(search) => format!("{:?}", search.answer).to_lowercase(),
        }
    }

    /// For a search, the verdict on the claim that there is a protocol.
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Judged(judgement) => judgement.verdict,
            Self::Searched(search) => match search.answer {
                Existence::Found => Verdict::Proved,
                Existence::Impossible => Verdict::Refuted,
                Existence::Unknown => Verdict::Inconclusive,
            },
        }
    }

    pub fn conclusion(&self) -> &str {
        match self {
            Self::Judged(judgement) => &judgement.conclusion,
            Self::Searched(search) => &search.conclusion,
        }
    }
}

impl<Subject: Serialize, A: Serialize, Figures: Serialize> Document<Subject, A, Figures> {
    /// Of a whole run, with no notes and no command.
    pub fn new(subject: Subject, answer: A, figures: Figures, seconds: f64) -> Self {
        Self {
            schema: SCHEMA,
            kind: None,
            subject,
            answer,
            notes: Vec::new(),
            warnings: None,
            partial: false,
            figures,
            command: None,
            version: env!("CARGO_PKG_VERSION").into(),
            timing: Timing { seconds, simd: None },
        }
    }

    /// As one line.
    pub fn to_json(&self) -> String {
        // Room for a proof's result, so that a census does not grow each line six times.
        let mut line = Vec::with_capacity(2048);
        serde_json::to_writer(&mut line, self).expect("a result has only string keys");
        String::from_utf8(line).expect("JSON is UTF-8")
    }
}

impl<Subject: Serialize, Figures: Serialize> Document<Subject, Judgement, Figures> {
    /// The same, with the family's own keys as plain JSON.
    pub fn untyped(self) -> Document {
        Document {
            schema: self.schema,
            kind: self.kind,
            subject: json!(self.subject),
            answer: Answer::Judged(self.answer),
            notes: self.notes,
            warnings: self.warnings,
            partial: self.partial,
            figures: json!(self.figures),
            command: self.command,
            version: self.version,
            timing: self.timing,
        }
    }
}
