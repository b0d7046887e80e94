// Appended to a report. It uses the page as a reader would, and leaves what it saw in the title.
{
  const byId = id => document.getElementById(id);
  const choose = (id, value) => {
    byId(id).value = value;
    byId(id).dispatchEvent(new Event("input"));
  };
  const visible = selector => [...document.querySelectorAll(selector)].filter(it => it.checkVisibility());
  const texts = selector => visible(selector).map(it => it.textContent);
  const rows = () => [...new Set(texts("#groups li > b"))].sort();
  const groups = () => texts("#groups > details > summary > b");
  const seen = {};

  seen.controls = visible("#controls input, #controls select").length;
  seen.openNests = visible(".nest > .panes").length;
  seen.barsHaveWidth = visible(".bar span").every(bar => bar.offsetWidth > 10) && visible(".bar span").length > 0;
  seen.fitsWindow = document.documentElement.scrollWidth <= innerWidth;
  seen.packages = groups().sort();
  choose("words", "NORMALISE shares");
  seen.byWords = [groups(), rows()];
  choose("words", "nothing like this");
  seen.byOtherWords = [groups(), byId("matches").value.split(" ")[0]];
  document.querySelector('.figures a[data-status="rewritten"]').click();
  choose("pass", "fuse-loops");
  seen.fused = rows();
  document.querySelector("#carried-variable h3 a").click();
  seen.ofReason = rows();

  const link = [...document.querySelectorAll(".nest li > a")].find(it => byId(it.hash.slice(1)).hidden);
  link.click();
  seen.linkShowsItsSite = byId(link.hash.slice(1)).checkVisibility();
  choose("grouping", "reason");
  seen.byReason = ["rewritten", "carried-variable"].every(name => groups().includes(name));
  seen.keepsAllRows = visible("#groups li").length === Number(byId("matches").value.split(" ")[0]);
  seen.wasInjected = "injected" in window;
  document.title = JSON.stringify(seen);
}
