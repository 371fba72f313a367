// Everything is in the page already. This only shows one panel, and lights up what belongs to one line.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const main = document.querySelector("main");
const lines = all(".line");
let chosen = null;

function showTab(button) {
  const tabs = button.closest(".tabs");
  const index = [...button.parentNode.children].indexOf(button);
  all(":scope > .tab-bar > button", tabs).forEach((other, at) => other.classList.toggle("current", at === index));
  all(":scope > .tab", tabs).forEach((tab, at) => (tab.hidden = at !== index));
}

// Scrolls the nearest box alone, so that the page stays where the reader left it.
function reveal(element, box) {
  box.scrollTop += element.getBoundingClientRect().top - box.getBoundingClientRect().top - box.clientHeight / 3;
}

function choose(id, line) {
  const panel = document.getElementById(id);
  if (panel.hidden) main.scrollTop = 0;
  chosen = line;
  all("article").forEach((other) => (other.hidden = other !== panel));
  all("nav a").forEach((link) => link.classList.toggle("current", link.hash === "#" + id));
  for (const other of lines) {
    other.classList.toggle("inside", other.dataset.panel === id && id !== "unit-0");
    other.classList.toggle("chosen", other === line);
  }
  all(".lit").forEach((element) => element.classList.remove("lit"));
  if (line) all(`[data-line~="${line.dataset.key}"]`, panel).forEach((element) => element.classList.add("lit"));
  panel.classList.toggle("one-line", panel.querySelector(".primitives .lit") !== null);
  all("button.lit", panel).slice(0, 1).forEach(showTab);
  for (const listing of all(".ir pre", panel)) {
    all(".lit", listing).slice(0, 1).forEach((first) => reveal(first, listing));
  }
}

function chooseLine(line) {
  choose(line.dataset.panel, line);
  line.scrollIntoView({ block: "nearest" });
  history.replaceState(null, "", "#line-" + line.dataset.key);
}

function followAddress() {
  const id = location.hash.slice(1);
  const line = lines.find((other) => "line-" + other.dataset.key === id);
  if (line) return chooseLine(line);
  const panel = all("article").some((other) => other.id === id) ? id : main.dataset.first;
  choose(panel, null);
  document.querySelector(".line.inside")?.scrollIntoView({ block: "nearest" });
}

document.addEventListener("click", (event) => {
  const near = (selector) => event.target.closest(selector);
  if (near("nav a")) {
    event.preventDefault();
    history.replaceState(null, "", near("nav a").hash);
    followAddress();
  } else if (near(".line")) chooseLine(near(".line"));
  else if (near(".tab-bar button")) showTab(near("button"));
  else if (near("button.whole")) near("article").classList.remove("one-line");
  else if (near("svg [data-line]")) {
    const line = lines.find((other) => other.dataset.key === near("[data-line]").dataset.line.split(" ")[0]);
    if (line) choose(near("article").id, line);
    line?.scrollIntoView({ block: "nearest" });
  }
});

document.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const next = step && chosen && lines[lines.indexOf(chosen) + step];
  if (next) {
    event.preventDefault();
    chooseLine(next);
  }
});

window.addEventListener("hashchange", followAddress);
all(".tab-bar button:first-child").forEach(showTab);
followAddress();
