// Filters the list of sites, and groups it by package or by reason.
(() => {
  "use strict";
  const byId = id => document.getElementById(id);
  const list = byId("groups");
  if (!list) return;
  const MOST_UNFOLDED = 30;
  const filters = ["words", "status", "pass", "reason"].map(byId);
  const [words, status, pass, reason] = filters;
  const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

  const sites = [...list.querySelectorAll("li[data-site]")].map(row => {
    const [rank, pass, ...reasons] = row.dataset.site.trim().split(" ");
    const name = row.closest("#groups > details").querySelector("b").textContent;
    const parts = [...row.children].filter(part => !part.matches("pre, details"));
    const text = [name, ...parts.map(part => part.textContent)].join(" ").toLowerCase();
    const status = reasons.length ? "declined" : "rewritten";
    return {row, rank: Number(rank), pass, reasons, status, text, package: name, reason: reasons[0] ?? "rewritten"};
  }).sort((a, b) => a.rank - b.rank);

  const shell = list.firstElementChild.cloneNode(false);
  shell.innerHTML = '<summary><b></b> <span class="count"></span></summary><ul></ul>';
  let groups = [];

  function regroup() {
    const members = new Map();
    for (const site of sites) {
      const name = site[byId("grouping").value];
      if (!members.has(name)) members.set(name, []);
      members.get(name).push(site);
    }
    groups = [...members].map(([name, sites]) => {
      const box = shell.cloneNode(true);
      box.querySelector("b").textContent = name;
      sites.forEach(site => box.lastElementChild.append(site.row));
      return {box, sites};
    });
    list.replaceChildren(...groups.map(group => group.box));
    filter();
  }

  function filter() {
    const wanted = words.value.toLowerCase().split(/\s+/);
    for (const site of sites) {
      site.row.hidden = !(wanted.every(word => site.text.includes(word))
        && ["", site.status].includes(status.value)
        && ["", site.pass].includes(pass.value)
        && ["", ...site.reasons].includes(reason.value));
    }
    const matches = sites.filter(site => !site.row.hidden).length;
    byId("matches").value = `${matches} of ${counted(sites.length, "site")}`;
    for (const {box, sites} of groups) {
      const shown = sites.filter(site => !site.row.hidden);
      const rewritten = shown.filter(site => site.status === "rewritten").length;
      box.querySelector(".count").textContent = `${counted(shown.length, "site")}, ${rewritten} rewritten`;
      box.hidden = !shown.length;
      box.open = matches <= MOST_UNFOLDED || shown.length === matches;
    }
  }

  function filterOnly(values) {
    filters.forEach(control => { control.value = values[control.id] ?? ""; });
    filter();
  }

  // A link's target may be filtered out or folded away.
  function reveal(target) {
    if (target?.hidden) filterOnly({});
    for (let box = target?.closest("details"); box; box = box.parentElement.closest("details")) box.open = true;
  }

  filters.forEach(control => control.addEventListener("input", filter));
  byId("grouping").addEventListener("input", regroup);
  document.addEventListener("click", event => {
    const link = event.target.closest("a");
    if (link?.hash === "#sites") filterOnly(link.dataset);
    else if (link) reveal(byId(link.hash.slice(1)));
  });
  byId("controls").hidden = false;
  regroup();
  reveal(byId(location.hash.slice(1)));
})();
