// The switch between the Chinese and the English interface. The choice is remembered.
"use strict";

(() => {
  const page = document.documentElement;
  const button = document.getElementById("language");
  const ATTRIBUTES = { "data-t-label": "aria-label", "data-t-placeholder": "placeholder" };

  async function show(language) {
    await leibiao.loadMessages();
    page.lang = language;
    for (const node of document.querySelectorAll("[data-t]")) node.textContent = leibiao.say(node.dataset.t);
    for (const [source, target] of Object.entries(ATTRIBUTES)) {
      for (const node of document.querySelectorAll(`[${source}]`)) {
        node.setAttribute(target, leibiao.say(node.getAttribute(source)));
      }
    }
    button.textContent = leibiao.say("other_language");
    button.lang = language === "zh" ? "en" : "zh";
    document.dispatchEvent(new Event("leibiao:language"));
  }

  // A browser may refuse storage; the switch then lasts for the page.
  function remembered(language) {
    try {
      if (language) localStorage.setItem("leibiao-language", language);
      return localStorage.getItem("leibiao-language");
    } catch {
      return language;
    }
  }

  if (!button) return;
  button.addEventListener("click", () => show(remembered(button.lang)));
  if (remembered() === button.lang) show(button.lang);
})();
