"use strict";
// Loads the news beside this page every second, and gives way to a newer page.
{
  const { news, revision } = document.currentScript.dataset;
  const notice = document.getElementById("notice");
  window.followSave = (latest) => {
    notice.textContent = latest.problem || "";
    if (!latest.revision || latest.revision === revision) return;
    const target = new URL(latest.page + location.hash, location.href);
    if (decodeURIComponent(target.pathname) === decodeURIComponent(location.pathname)) location.reload();
    else location.replace(target);
  };
  const ask = () => {
    const script = document.createElement("script");
    script.src = `${news}?${Date.now()}`;
    script.onload = script.onerror = () => {
      script.remove();
      setTimeout(ask, 1000);
    };
    document.head.append(script);
  };
  setTimeout(ask, 500);
}
