// Draws each slider figure. Plotly is large, so it is fetched only when one comes into view.
const plotlyAddress = new URL("plotly/plotly-basic.min.js", document.currentScript.src);
const sliderDrawings = new Map();
let plotlyLoaded;

document.addEventListener("DOMContentLoaded", () => {
  const watcher = new IntersectionObserver(
    (entries) => entries.forEach((entry) => entry.isIntersecting && showSliderFigure(entry.target)),
    { rootMargin: "200px" },
  );
  document.querySelectorAll("figure.slider-figure").forEach((figure) => watcher.observe(figure));
  // From a disk there is no traffic to spare.
  if (location.protocol === "file:") showEveryFigure();
});

// Also for whatever prints or tests a page without scrolling through it.
function showEveryFigure() {
  const images = [...document.querySelectorAll("img[loading=lazy]")];
  images.forEach((image) => (image.loading = "eager"));
  return Promise.allSettled([
    ...images.map((image) => image.decode()),
    ...[...document.querySelectorAll("figure.slider-figure")].map(showSliderFigure),
  ]);
}

function showSliderFigure(figure) {
  plotlyLoaded ??= new Promise((onload, onerror) => {
    const script = document.createElement("script");
    document.head.append(Object.assign(script, { src: plotlyAddress, onload, onerror }));
  });
  if (!sliderDrawings.has(figure)) {
    sliderDrawings.set(figure, plotlyLoaded.then(() => drawSliderFigure(figure)));
  }
  return sliderDrawings.get(figure);
}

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
  slider.addEventListener("input", show);
  return Plotly.newPlot(plot, data, frame, { responsive: true, displayModeBar: false }).then(show);
}
