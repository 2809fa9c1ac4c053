// Draws each slider figure. Plotly is large, so only a page that has one loads it.
const staticFolder = new URL(".", document.currentScript.src);

document.addEventListener("DOMContentLoaded", () => {
  const figures = document.querySelectorAll("figure.slider-figure");
  if (!figures.length) return;
  const library = document.createElement("script");
  library.src = new URL("plotly.min.js", staticFolder);
  library.onload = () => figures.forEach(drawSliderFigure);
  document.head.append(library);
});

function drawSliderFigure(figure) {
  const { data, layout } = JSON.parse(figure.querySelector("script").textContent);
  const [{ steps, active, currentvalue }] = layout.sliders;

  const plot = document.createElement("div");
  plot.className = "slider-plot";
  plot.role = "img";
  plot.ariaLabel = figure.querySelector("figcaption").textContent;

  // The browser's own slider, unlike Plotly's, works with a keyboard and a screen reader.
  const control = document.createElement("label");
  const reading = document.createElement("span");
  const slider = document.createElement("input");
  Object.assign(slider, { type: "range", min: 0, max: steps.length - 1, value: active });
  control.append(reading, slider);
  figure.prepend(plot, control);

  const show = () => {
    const step = steps[slider.value];
    reading.textContent = currentvalue.prefix + step.label;
    slider.ariaValueText = step.label;
    Plotly.restyle(plot, step.args[0]);
  };
  const frame = { ...layout, sliders: [], height: 380, margin: { ...layout.margin, b: 55 } };
  Plotly.newPlot(plot, data, frame, { responsive: true, displayModeBar: false }).then(show);
  slider.addEventListener("input", show);
}
