document.querySelector("[data-print]")?.addEventListener("click", () => print());
if (location.hash === "#print") addEventListener("load", () => print());
