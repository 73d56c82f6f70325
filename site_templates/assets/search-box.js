// The search box: results as you type, by keyboard alone, with the query kept in the URL.
"use strict";

(() => {
  const { element, preferred, say } = leibiao;
  const input = document.getElementById("query");
  const list = document.getElementById("results");
  const status = document.getElementById("search-status");
  const REASONS = ["", "why_synonym", "why_topic", "why_sent", "why_topic"];
  let loading;
  let addressTimer;
  let selected = -1;
  if (!input) return;

  function searcher() {
    loading ??= Promise.all([leibiao.data("search"), leibiao.script("assets/search-rank.js"), leibiao.loadMessages()])
      .then(([data]) => new leibiao.Searcher(data, document.documentElement.dataset.scheme))
      .catch(() => { loading = undefined; });
    return loading;
  }

  function caption({ terms, scheme }) {
    const captions = terms.filter(([field]) => field === 0).sort((one, other) => (other[2] === 0) - (one[2] === 0));
    return preferred(captions.map(([, text, language]) => [text, language === 0 ? scheme.language : language]));
  }

  function marked(text, language) {
    const query = input.value.trim().toLowerCase();
    const at = text.toLowerCase().indexOf(query);
    const end = at + query.length;
    const pieces = at < 0 ? [text] : [text.slice(0, at), element("mark", {}, text.slice(at, end)), text.slice(end)];
    return element("span", { lang: language, dir: "auto" }, ...pieces);
  }

  function why(index, { tier, concept, term }, shown) {
    if (tier === leibiao.Searcher.HOLDS_CODE) return [say("why_holds")];
    if (!term || term.text === shown) return [];
    const source = term.source === undefined ? "" : ` ${index.concepts[term.source].notation}`;
    const reason = REASONS[term.field] ? `${say(REASONS[term.field])}${source}: ` : "";
    return [reason, marked(term.text, term.language === 0 ? concept.scheme.language : term.language)];
  }

  function option(index, hit, at) {
    const { concept } = hit;
    const [text, language] = caption(concept);
    const reason = why(index, hit, text);
    const path = [preferred(concept.scheme.titles)[0], ...index.path(concept).map((above) => caption(above)[0])];
    return element("a", { role: "option", id: `result-${at}`, tabindex: "-1", href: `${leibiao.root}${concept.folder}index.html` },
      element("code", {}, concept.notation), " ", marked(text, language),
      ...(reason.length ? [element("small", { class: "why" }, ...reason)] : []),
      element("small", {}, path.join(" › ")));
  }

  function select(at, isMoved = false) {
    list.children[selected]?.removeAttribute("aria-selected");
    selected = at;
    const chosen = list.children[at];
    if (!chosen) return input.removeAttribute("aria-activedescendant");
    chosen.setAttribute("aria-selected", "true");
    input.setAttribute("aria-activedescendant", chosen.id);
    if (isMoved) chosen.scrollIntoView({ block: "nearest" });
  }

  function show(options, notice = "") {
    list.scrollTop = 0;
    list.replaceChildren(...options);
    list.hidden = !options.length;
    input.setAttribute("aria-expanded", String(!list.hidden));
    status.className = notice ? "results" : "unseen";
    status.textContent = notice || (options.length ? `${options.length} ${say("result_count")}` : "");
    select(options.length ? 0 : -1);
  }

  async function update() {
    if (!input.value.trim()) return show([]);
    const index = await searcher();
    if (!index) return show([], say("load_failed"));
    const options = index.search(input.value).map((hit, at) => option(index, hit, at));
    if (document.activeElement === input) show(options, options.length || !input.value.trim() ? "" : say("no_results"));
  }

  input.addEventListener("focus", () => { searcher(); update(); });
  input.addEventListener("blur", () => show([]));
  input.addEventListener("input", () => {
    // Browsers limit how often the address may change.
    clearTimeout(addressTimer);
    addressTimer = setTimeout(() => leibiao.setQuery("q", input.value), 120);
    update();
  });
  input.addEventListener("keydown", (event) => {
    // While an input method is composing, the keys are its own.
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape" && !list.hidden) show([]);
    else if (step && list.hidden) update();
    else if (step) select((selected + step + list.children.length) % list.children.length, true);
    else return;
    event.preventDefault();
  });
  input.form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (list.hidden) await update();
    list.children[selected]?.click();
  });
  list.addEventListener("click", () => leibiao.setQuery("q", input.value));
  // A press on a result must not take the focus away, which would close the list under it.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.closest("input, select, textarea")) return;
    event.preventDefault();
    input.focus();
    input.select();
  });

  input.value = leibiao.query("q");
  if (input.value) input.focus();
})();
