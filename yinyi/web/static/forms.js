// Sends forms without a reload, and puts the server's next page in place of this one.

const main = document.getElementById("main");
const trouble = document.getElementById("trouble");
const announcer = document.getElementById("announcer");
const POLL_MS = 1500;

// Counts what was asked for, so that a slow refresh never covers a newer answer.
let turn = 0;
let timer;

async function load(url, options) {
  const mine = ++turn;
  clearTimeout(timer);
  const response = await fetch(url, options);
  const text = await response.text();
  if (mine !== turn) return;
  const page = new DOMParser().parseFromString(text, "text/html");
  if (!response.ok) {
    trouble.textContent = page.getElementById("problem")?.textContent ?? text;
    return;
  }
  const focused = document.activeElement.id;
  main.replaceChildren(...page.getElementById("main").childNodes);
  trouble.textContent = "";
  if (response.redirected) history.replaceState(null, "", response.url);
  (main.querySelector(`button[id="${CSS.escape(focused)}"]:enabled`) ?? main).focus({ preventScroll: true });
  const news = Array.from(main.querySelectorAll("[data-announce]"), (part) => part.dataset.announce).join(" ");
  if (announcer.textContent !== news) announcer.textContent = news;
  settle();
}

function settle() {
  for (const part of main.querySelectorAll("[data-load]")) fill(part, part.dataset.load);
  if (main.querySelector("[data-poll]")) timer = setTimeout(poll, POLL_MS);
}

function poll() {
  load(location.href).catch(() => (timer = setTimeout(poll, 4 * POLL_MS)));
}

export async function fill(part, url) {
  part.dataset.load = url;
  const response = await fetch(url).catch(() => null);
  const html = response?.ok ? await response.text() : "";
  if (part.dataset.load !== url) return;
  part.replaceChildren(...new DOMParser().parseFromString(html, "text/html").body.childNodes);
}

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (form.method !== "post" || form.enctype === "multipart/form-data") return;
  event.preventDefault();
  // A second key before the next pair is shown would judge a pair that nobody saw.
  if (main.ariaBusy) return;
  main.ariaBusy = "true";
  try {
    await load(form.action, { method: "POST", body: new URLSearchParams(new FormData(form, event.submitter)) });
    const card = main.querySelector(".question");
    if (card && card.getBoundingClientRect().top < 0) scrollTo(0, 0);
  } catch {
    trouble.textContent = "The server did not answer, so this may not be saved. Try again.";
  } finally {
    main.ariaBusy = null;
  }
});

trouble.addEventListener("click", () => (trouble.textContent = ""));
settle();
