// The query page: run a query, and show its results as a table or as Turtle.
"use strict";

(() => {
  const { element, say } = leibiao;
  const [form, text, summary, answer] = ["sparql", "text", "summary", "answer"].map((id) => document.getElementById(id));
  const MOST_ROWS = 1000;

  function cell(term) {
    const isLink = term?.type === "uri" && /^https?:\/\//i.test(term.value);
    return element("td", { lang: term?.["xml:lang"] ?? "" }, isLink ? element("a", { href: term.value }, term.value) : term?.value ?? "");
  }

  function table({ head, results }) {
    const { length } = results.bindings;
    summary.textContent = `${length} ${say("rows")} ${length > MOST_ROWS ? say("rows_shown") : ""}`;
    return element("table", {},
      element("tr", {}, ...head.vars.map((name) => element("th", { scope: "col" }, name))),
      ...results.bindings.slice(0, MOST_ROWS).map((row) => element("tr", {}, ...head.vars.map((name) => cell(row[name])))));
  }

  async function run() {
    summary.textContent = "…";
    await leibiao.loadMessages();
    const headers = { Accept: "application/sparql-results+json, text/turtle" };
    const reply = await fetch(form.action, { method: "POST", headers, body: new URLSearchParams({ query: text.value }) }).catch(() => null);
    const body = reply ? await reply.text() : say("load_failed");
    const results = reply?.headers.get("Content-Type").includes("json") && JSON.parse(body);
    summary.textContent = "";
    answer.replaceChildren(results?.results ? table(results) : element("pre", reply?.ok ? {} : { class: "status" }, results ? String(results.boolean) : body));
    answer.hidden = false;
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    run();
  });
  document.querySelector(".examples").addEventListener("click", (event) => {
    if (!event.target.href) return;
    event.preventDefault();
    text.value = new URL(event.target.href).searchParams.get("query");
    text.focus();
    run();
  });
})();
