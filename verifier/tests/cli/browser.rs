//! The pages in a real browser, driven over Chromium's DevTools pipe.

use std::io::{BufRead, BufReader};
use std::process::{Child, ChildStdout};

use serde_json::json;

use super::*;

/// Chromium has its pipe on descriptors 3 and 4. As root it starts only without its sandbox.
const LAUNCH: &str = r#"[ "$(id -u)" = 0 ] && set -- --no-sandbox
exec "${CHROMIUM:-chromium}" "$@" --headless --disable-gpu --disable-quic --no-first-run \
  --disable-background-networking --disable-component-update --disable-sync \
  --user-data-dir="$PWD/profile" --remote-debugging-pipe 3<&0 4>&1 >/dev/null 2>&1"#;

struct Browser {
    child: Child,
    messages: BufReader<ChildStdout>,
    session: Value,
    sent: u64,
    events: Vec<Value>,
}

impl Browser {
    fn start(desk: &Desk) -> Self {
        let mut child = desk.command(LAUNCH).spawn().unwrap();
        let messages = BufReader::new(child.stdout.take().unwrap());
        let mut browser =
            Self { child, messages, session: Value::Null, sent: 0, events: Vec::new() };
        let tab = browser.call("Target.createTarget", json!({ "url": "about:blank" }));
        browser.session = browser
            .call("Target.attachToTarget", json!({ "targetId": tab["targetId"], "flatten": true }))
            ["sessionId"]
            .take();
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.call(
            "Emulation.setDeviceMetricsOverride",
            json!({ "width": 375, "height": 800, "deviceScaleFactor": 1, "mobile": false }),
        );
        browser
    }

    fn receive(&mut self) -> Value {
        let mut bytes = Vec::new();
        self.messages.read_until(0, &mut bytes).unwrap();
        assert!(
            bytes.pop().is_some(),
            "Chromium is not there. Install it, or name it in CHROMIUM."
        );
        serde_json::from_slice(&bytes).unwrap()
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.sent += 1;
        let mut message = json!({ "id": self.sent, "method": method, "params": params });
        if !self.session.is_null() {
            message["sessionId"] = self.session.clone();
        }
        write!(self.child.stdin.as_ref().unwrap(), "{message}\0").unwrap();
        loop {
            let mut message = self.receive();
            if message["id"] == self.sent {
                assert!(message["error"].is_null(), "{message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    fn open(&mut self, page: &Path) {
        self.events.clear();
        self.call("Page.navigate", json!({ "url": format!("file://{}", page.display()) }));
        while !self.events.iter().any(|event| event["method"] == "Page.loadEventFired") {
            let event = self.receive();
            self.events.push(event);
        }
    }

    fn value(&mut self, expression: &str) -> Value {
        let mut answer = self
            .call("Runtime.evaluate", json!({ "expression": expression, "returnByValue": true }));
        assert!(answer["exceptionDetails"].is_null(), "{answer}");
        answer["result"]["value"].take()
    }

    /// With the mouse, so that a control that is hidden or covered does not work.
    fn click(&mut self, selector: &str) {
        let at = self.value(&format!(
            "{{ const e = document.querySelector('{selector}'); e.scrollIntoView({{block: 'center'}});
                const r = e.getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2] }}"
        ));
        for kind in ["mousePressed", "mouseReleased"] {
            self.call(
                "Input.dispatchMouseEvent",
                json!({ "type": kind, "x": at[0], "y": at[1], "button": "left", "clickCount": 1 }),
            );
        }
    }

    /// The text of the steps that can be seen.
    fn step(&mut self) -> String {
        self.value("document.querySelector('.steps').innerText").as_str().unwrap().into()
    }

    /// It fits a phone, has logged nothing, and has asked for nothing but itself.
    fn assert_quiet(&mut self, page: &str) {
        assert_eq!(
            self.value("document.documentElement.scrollWidth <= innerWidth"),
            true,
            "{page}"
        );
        let of = |method: &'static str| {
            self.events.iter().filter(move |event| event["method"] == method)
        };
        let complaints = Vec::from_iter(
            ["Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"]
                .into_iter()
                .flat_map(of),
        );
        assert!(complaints.is_empty(), "{page}: {complaints:?}");
        let requests = of("Network.requestWillBeSent")
            .map(|event| event["params"]["request"]["url"].as_str().unwrap());
        let requests = Vec::from_iter(requests.filter(|url| !url.starts_with("data:")));
        assert!(matches!(requests[..], [only] if only.ends_with(page)), "{requests:?}");
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Chromium ends when its pipe closes.
        drop(self.child.stdin.take());
        let _ = self.child.wait();
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_pages_work_in_a_browser() {
    let desk = Desk::new();
    desk.write("manifest.toml", "version = 1\n[[entry]]\ngraph = \"cube\"\nverdict = \"proved\"\n");
    desk.run("verify gate . --out gate").exits(0);
    desk.feed("verify --graph - --out census", "Bw\nBg\n").exits(0);
    let mut browser = Browser::start(&desk);
    for page in ["gate/index.html", "census/report.html"] {
        browser.open(&desk.path(page));
        browser.assert_quiet(page);
    }
    for (index, arguments) in [
        "petersen --trials 1e4",
        "dicycle:3 --flaw lazy-final:0.1",
        "paper-example --method exact",
        "higman-sims",
    ]
    .iter()
    .enumerate()
    {
        let page = format!("r{index}/report.html");
        desk.run(&format!("verify --graph {arguments} --seed 1 --out r{index}")).says(&page);
        browser.open(&desk.path(&page));
        let first = browser.step();
        assert!(
            first.contains("(1) Lay") && !first.contains("(2)") && !first.contains("x1"),
            "{first}"
        );
        browser.click(":checked + .scene .next");
        assert!(browser.step().contains("(2) Turn") && !browser.step().contains("R1"));
        browser.click("#underneath");
        assert!(browser.step().contains("x1") && browser.step().contains("R1"));
        browser.click(":checked + .scene .back");
        assert!(browser.step().contains("(1) Lay"));
        (0..12).for_each(|_| browser.click(":checked + .scene .next"));
        assert!(browser.step().contains("The output is σ"));
        browser.assert_quiet(&page);
    }
}

/// Whether all text in the tree's boxes is inside them, in the fonts that this browser has.
const TEXT_FITS: &str = "[...document.querySelectorAll('.tree g')].every(box => {
    const [frame, all] = [box.firstElementChild, box].map(element => element.getBBox());
    return all.width <= frame.width + 0.01 && all.height <= frame.height + 0.01 })";

#[test]
#[ignore = "needs Chromium"]
fn the_pages_of_listings_work_in_a_browser() {
    let desk = Desk::new();
    let mut browser = Browser::start(&desk);
    for file in listing_files() {
        desk.run(&format!("verify --protocol '{}' --out r", file.display())).says("r/report.html");
        browser.open(&desk.path("r/report.html"));
        assert_eq!(browser.value(TEXT_FITS), true, "{file:?}");
        browser.assert_quiet("r/report.html");
    }
    desk.run("verify --protocol six-card-and --out r").exits(0);
    browser.open(&desk.path("r/report.html"));
    assert!(
        browser.step().contains("Lay the cards for a = 0, b = 0") && !browser.step().contains('♥')
    );
    browser.click("[for=input-4]");
    browser.click("#underneath");
    let laid = browser.step().replace('\n', "");
    assert!(laid.contains("for a = 1, b = 1♥♣♥♣♣♥") && !laid.contains("for a = 0"), "{laid}");
    (0..5).for_each(|_| browser.click(":checked + label + .steps :checked + .scene .next"));
    assert!(browser.step().contains("is ♥♣, which is 1, as it should be"));
}

#[test]
#[ignore = "needs Chromium"]
fn the_tree_has_the_colours_of_its_page_in_light_and_in_dark() {
    let desk = Desk::new();
    desk.run("verify --protocol \"$FIXTURES/listings/broken-swapped-weights.cards\" --out r")
        .exits(1);
    let mut browser = Browser::start(&desk);
    browser.open(&desk.path("r/report.html"));
    let mut backgrounds = Vec::new();
    for scheme in ["light", "dark"] {
        let features = json!([{ "name": "prefers-color-scheme", "value": scheme }]);
        browser.call("Emulation.setEmulatedMedia", json!({ "features": features }));
        let mut colour = |selector: &str, property: &str| {
            browser.value(&format!(
                "getComputedStyle(document.querySelector('{selector}')).{property}"
            ))
        };
        assert_eq!(colour(".tree .paper", "fill"), colour("body", "backgroundColor"));
        assert_eq!(colour(".tree text", "fill"), colour("body", "color"));
        assert_eq!(colour(".tree .state:not(.path)", "stroke"), colour("body", "color"));
        assert_eq!(colour(".tree .path", "stroke"), colour("h1 b", "color"));
        backgrounds.push(colour(".tree .paper", "fill"));
    }
    assert_ne!(backgrounds[0], backgrounds[1]);
}
