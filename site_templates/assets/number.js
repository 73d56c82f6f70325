// The page on which a number is taken apart, or built step by step. The server knows the rules.
"use strict";

(async () => {
  const { element, say } = leibiao;
  const byId = (id) => document.getElementById(id);
  const [edition, number, call, base, steps, built] = ["edition", "number", "call", "base", "steps", "built"].map(byId);
  const WITHOUT_LIST = ["special", "like", "letters", "recommend", "with", "and"];
  const latest = new Map();

  // Resolves to nothing if a later request to the route has been made meanwhile.
  async function ask(route, pairs = []) {
    const request = fetch(`${leibiao.root}api/${route}?${new URLSearchParams([...pairs, ["scheme", edition.value]])}`)
      .then((reply) => reply.json()).catch(() => ({ error: say("load_failed") }));
    latest.set(route, request);
    const reply = await request;
    return latest.get(route) === request ? reply : undefined;
  }

  const notices = (reply) => [reply.error, ...reply.warnings ?? []].filter(Boolean)
    .map((message) => element("p", { class: "status", lang: "en" }, message));
  const fact = (key, ...content) => [element("dt", {}, say(key)), element("dd", {}, ...content)];

  function facts(explained) {
    const path = explained.path.map((code, at) => `${code} ${explained.captions[at]}`).join(" › ");
    const parts = explained.parts.flatMap(({ table, code, label, iri }) => {
      const name = [element("code", {}, code), " ", element("span", { lang: "zh" }, label)];
      return fact(`step_${table}`, ...(iri ? [element("a", { href: iri }, ...name)] : name));
    });
    return element("dl", { class: "facts" },
      ...fact("number", element("code", {}, explained.number)), ...fact("path", element("span", { lang: "zh" }, path)), ...parts,
      ...(explained.unresolved ? fact("unresolved", explained.unresolved) : []));
  }

  async function explain() {
    leibiao.setQuery("number", number.value);
    const reply = number.value.trim() ? await ask("explain", [["number", number.value], ["call_numbers", call.checked]]) : {};
    if (!reply) return;
    const mark = reply.shelf_mark ? [element("dl", { class: "facts" }, ...fact("shelf_mark", reply.shelf_mark))] : [];
    byId("explained").replaceChildren(...(reply.numbers ?? []).map(facts), ...mark, ...notices(reply));
  }

  async function compose() {
    const chosen = [...steps.children].map((row) => [row.querySelector("select").value, row.querySelector("input").value.trim()]);
    const pairs = chosen.filter(([, code]) => code).map(([table, code]) => ["step", `${table}=${code}`]);
    const reply = base.value.trim() ? await ask("compose", [["base", base.value], ...pairs]) : {};
    if (!reply) return;
    built.value = reply.number ?? "";
    byId("composed").replaceChildren(...notices(reply));
  }

  async function offerCodes(row) {
    const table = row.querySelector("select").value;
    const input = row.querySelector("input");
    input.setAttribute("list", `codes-${table}`);
    if (table === "recommend") input.value = "yes";
    if (byId(`codes-${table}`)) return;
    const list = document.body.appendChild(element("datalist", { id: `codes-${table}` }));
    const { entries = [] } = WITHOUT_LIST.includes(table) ? {} : await ask(`tables/${table}`);
    list.append(...entries.map(({ code, label }) => element("option", { value: code }, label)));
  }

  function addStep() {
    const row = steps.appendChild(byId("step").content.firstElementChild.cloneNode(true));
    for (const node of row.querySelectorAll("[data-t]")) node.textContent = say(node.dataset.t);
    row.querySelector("select").addEventListener("input", () => offerCodes(row));
    row.querySelector("button").addEventListener("click", () => {
      row.remove();
      compose();
    });
    offerCodes(row);
    return row;
  }

  await leibiao.loadMessages();
  for (const [form, update] of [[byId("explain"), explain], [byId("compose"), compose]]) {
    let timer;
    form.addEventListener("input", () => {
      clearTimeout(timer);
      timer = setTimeout(update, 250);
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      update();
    });
    document.addEventListener("leibiao:language", update);
  }
  edition.addEventListener("change", compose);
  byId("add").addEventListener("click", () => addStep().querySelector("select").focus());
  addStep();
  number.value ||= leibiao.query("number");
  explain();
})();
