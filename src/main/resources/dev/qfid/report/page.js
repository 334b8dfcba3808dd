"use strict";
for (const holder of document.querySelectorAll("[data-chart]")) {
  const {width, height, option} = JSON.parse(holder.dataset.chart);
  const chart = echarts.init(document.createElement("div"), null, {renderer: "svg", width, height});
  chart.setOption(option);
  // A copy that no longer changes, scales with the page, and is the same thing that gets saved.
  const svg = chart.getDom().querySelector("svg").cloneNode(true);
  chart.dispose();
  svg.removeAttribute("style");
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  holder.replaceChildren(svg);
  const text = new XMLSerializer().serializeToString(svg);
  holder.parentElement.querySelector("a.svg").href = URL.createObjectURL(new Blob([text], {type: "image/svg+xml"}));
}
