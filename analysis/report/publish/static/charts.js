// Puts an interactive chart in place of each figure that has one. See analysis/report/charts.py.
//
// Nothing is modelled or rounded here: every setting was projected, and every reading written, when
// the report was built. Words reach the page only as text nodes. Plotly is given none, because it
// would read tags in them.
(() => {
  "use strict";

  const DASHES = { "-": "solid", "--": "dash", "-.": "dashdot", ":": "dot" };
  const SWATCH_DASHES = { "-": "none", "--": "8 5", "-.": "8 3 2 3", ":": "2 3" };
  const SVG = "http://www.w3.org/2000/svg"; // a name, and never fetched
  const NO_VALUE = "–";
  const PLOT_OPTIONS = { displayModeBar: false, responsive: true, doubleClick: false };

  function element(tag, className, ...children) {
    const made = document.createElement(tag);
    if (className) made.className = className;
    made.append(...children);
    return made;
  }

  function input(properties, onInput) {
    const made = Object.assign(element("input"), properties);
    made.addEventListener("input", () => onInput(made));
    return made;
  }

  // A labelled slider over a list of words. `onMove` is given the place of the chosen one.
  function slider({ label, positions, start }, onMove) {
    const shown = element("strong", "chart-position");
    const range = input({ type: "range", min: 0, max: positions.length - 1, step: 1 }, () => {
      moveTo(range.valueAsNumber);
      onMove(range.valueAsNumber);
    });
    function moveTo(place) {
      range.value = place;
      range.setAttribute("aria-valuetext", positions[place]);
      shown.textContent = positions[place];
    }
    range.setAttribute("aria-label", label);
    moveTo(start);
    const words = element("span", "", `${label}: `, shown);
    return { node: element("label", "chart-slider", words, range), moveTo };
  }

  function swatch({ colour, dashes }) {
    const stroke = document.createElementNS(SVG, "path");
    stroke.setAttribute("d", "M0 2H24");
    Object.assign(stroke.style, {
      stroke: colour,
      strokeWidth: 3,
      strokeDasharray: SWATCH_DASHES[dashes],
    });
    const made = document.createElementNS(SVG, "svg");
    made.setAttribute("class", "chart-swatch");
    made.setAttribute("aria-hidden", "true");
    made.append(stroke);
    return made;
  }

  // Plotly's traces for one line: its bands, and then the line over them.
  function traces(line) {
    const common = { type: "scatter", mode: "lines", x: line.year };
    const edge = { ...common, line: { width: 0 }, hoverinfo: "skip" };
    const bands = line.bands.flatMap(([lower, upper]) => [
      { ...edge, y: lower },
      { ...edge, y: upper, fill: "tonexty", fillcolor: `${line.colour}33` },
    ]);
    const stroke = { color: line.colour, width: line.width, dash: DASHES[line.dashes] };
    const mode = line.year.length > 1 ? "lines" : "markers";
    const marker = { color: line.colour };
    return [...bands, { ...common, y: line.value, mode, marker, line: stroke, hoverinfo: "none" }];
  }

  // An axis that holds every line and level, so that it stays still when a reader changes them.
  function fixedRange(lines, levels) {
    const values = [
      ...lines.flatMap((line) => [line.value, ...line.bands.flat()].flat()),
      ...levels.map((level) => level.value),
    ].filter((value) => value !== null);
    const lowest = values.reduce((a, b) => Math.min(a, b), 0);
    const highest = values.reduce((a, b) => Math.max(a, b), 0);
    return [1.05 * lowest, 1.05 * highest || 1];
  }

  function layout(years, range, levels, year) {
    const rules = levels.map(({ value, colour, dashes }) => ({
      type: "line", xref: "paper", x0: 0, x1: 1, y0: value, y1: value,
      line: { color: colour, width: 1.5, dash: DASHES[dashes] },
    }));
    const cursor = {
      type: "line", yref: "paper", x0: year, x1: year, y0: 0, y1: 1,
      line: { color: "#767676", width: 1 },
    };
    const axis = { fixedrange: true, gridcolor: "#e8e8e8", zeroline: false, automargin: true };
    const span = [years[0] - 0.4, years.at(-1) + 0.4];
    const wholeYears = years.length < 12 ? { dtick: 2 } : {};
    return {
      margin: { l: 40, r: 12, t: 6, b: 24 },
      font: { color: "#222222", size: 12 },
      showlegend: false,
      dragmode: false,
      hovermode: "x",
      hoverdistance: -1,
      shapes: [...rules, cursor],
      xaxis: { ...axis, ...wholeYears, range: span, tickformat: "d" },
      yaxis: { ...axis, range, tickformat: ",~r" },
    };
  }

  // One plot, with a key beneath it that reads out each line in the chosen year.
  class Panel {
    constructor(chart, panel, settings, onPoint) {
      this.chart = chart;
      this.panel = panel;
      this.onPoint = onPoint;
      this.off = new Set();
      this.range = fixedRange(
        [...panel.lines, ...settings.map((setting) => setting.line)],
        [...panel.levels, ...settings.flatMap((setting) => setting.levels)],
      );
      this.plot = element("div", "chart-plot");
      this.plot.setAttribute("aria-hidden", "true"); // the key says the same in words
      this.key = element("ul", "chart-key");
      this.readings = [];
      this.node = element("div", "chart-panel", element("p", "chart-label", panel.label));
      this.node.append(this.plot, this.key);
    }

    // The key is made once, so that a switch keeps the keyboard's focus.
    makeKey(lines, levels) {
      for (const [place, item] of [...lines, ...levels].entries()) {
        const name = element("span", "chart-name", swatch(item), item.name);
        const reading = element("span", "chart-reading");
        let entry = name;
        if (this.panel.switches && place < lines.length) {
          const box = input({ type: "checkbox", checked: true }, () => {
            if (box.checked) this.off.delete(place);
            else this.off.add(place);
            this.draw(this.year, this.setting);
          });
          entry = element("label", "", box, name);
        }
        this.key.append(element("li", "", entry, " ", reading));
        this.readings.push(reading);
      }
    }

    draw(year, setting) {
      Object.assign(this, { year, setting });
      const lines = setting ? [...this.panel.lines, setting.line] : this.panel.lines;
      const levels = setting ? setting.levels : this.panel.levels;
      const isFirst = this.readings.length === 0;
      if (isFirst) this.makeKey(lines, levels);
      const texts = [
        ...lines.map((line) => line.readings[line.year.indexOf(year)] ?? NO_VALUE),
        ...levels.map((level) => level.reading),
      ];
      texts.forEach((text, place) => (this.readings[place].textContent = text));

      const shown = lines.filter((_, place) => !this.off.has(place));
      const frame = layout(this.chart.years, this.range, levels, year);
      window.Plotly.react(this.plot, shown.flatMap(traces), frame, PLOT_OPTIONS);
      if (isFirst) this.followPointer();
    }

    followPointer() {
      const point = (event) => this.onPoint(event.xvals?.[0] ?? event.points[0].x);
      this.plot.on("plotly_hover", point);
      this.plot.on("plotly_click", point);
    }
  }

  // The choice of a way of fishing, its sliders, and the results of the chosen setting.
  class WhatIf {
    constructor(id, modes, onChange) {
      this.modes = modes;
      this.chosen = 0;
      this.places = modes.map((mode) => mode.sliders.map(({ start }) => start));
      const choices = modes.map((mode, which) => {
        const radio = input({ type: "radio", name: `${id}-mode`, checked: which === 0 }, () => {
          this.chosen = which;
          onChange();
        });
        return element("label", "", radio, mode.name);
      });
      this.groups = modes.map((mode, which) => {
        const sliders = mode.sliders.map((words, position) =>
          slider(words, (place) => {
            this.places[which][position] = place;
            onChange();
          }),
        );
        return element("div", "chart-sliders", ...sliders.map(({ node }) => node));
      });
      this.facts = element("dl", "chart-facts");
      this.facts.setAttribute("aria-live", "polite");
      this.note = element("p", "chart-note");
      const legend = element("legend", "visually-hidden", "Way of fishing");
      const choice = element("fieldset", "chart-modes", legend, ...choices);
      this.node = element("div", "", choice, ...this.groups, this.facts);
    }

    get setting() {
      const { sliders, settings } = this.modes[this.chosen];
      let index = 0;
      for (const [position, place] of this.places[this.chosen].entries()) {
        index = index * sliders[position].positions.length + place;
      }
      return settings[index];
    }

    // A year of the past has no projection, so the chances are then for the last year projected.
    draw(year, labelOf) {
      this.groups.forEach((group, which) => (group.hidden = which !== this.chosen));
      const facts = this.setting.facts.map((fact) => {
        const shownYear = fact.year.includes(year) ? year : fact.year.at(-1);
        const label = fact.year.length ? `${fact.label} in ${labelOf(shownYear)}` : fact.label;
        const text = fact.texts[Math.max(fact.year.indexOf(shownYear), 0)];
        return element("div", "", element("dt", "", label), element("dd", "", text));
      });
      this.facts.replaceChildren(...facts);
      this.note.textContent = this.setting.note;
    }
  }

  function replaceFigure(figure, chart) {
    const { years } = chart;
    const labelOf = (year) => chart.year_labels[years.indexOf(year)];
    let place = years.length - 1;

    const whatIf = chart.modes.length ? new WhatIf(figure.id, chart.modes, draw) : null;
    const settings = chart.modes.flatMap((mode) => mode.settings);
    const panels = chart.panels.map((panel) => new Panel(chart, panel, settings, pointAt));
    const yearSlider = slider(
      { label: "Read the values in", positions: chart.year_labels, start: place },
      (chosen) => {
        place = chosen;
        draw();
      },
    );

    function pointAt(x) {
      const pointed = years.indexOf(Math.round(x));
      if (pointed < 0 || pointed === place) return;
      place = pointed;
      yearSlider.moveTo(place);
      draw();
    }

    function draw() {
      whatIf?.draw(years[place], labelOf);
      for (const panel of panels) panel.draw(years[place], whatIf?.setting);
    }

    const image = figure.querySelector("img");
    const box = element("div", "chart");
    box.setAttribute("role", "group");
    box.setAttribute("aria-label", whatIf ? "What if" : image.alt);
    if (chart.caveats) {
      const kind = chart.unreliable ? "chart-caveats unreliable" : "chart-caveats";
      box.append(element("p", kind, chart.caveats));
    }
    if (whatIf) box.append(whatIf.node);
    box.append(...panels.map((panel) => panel.node));
    panels[0].plot.after(yearSlider.node);
    if (whatIf) box.append(whatIf.note);
    box.append(element("p", "chart-note", chart.notes.join(" ")));

    figure.prepend(box);
    try {
      draw();
    } catch (error) {
      box.remove(); // which leaves the static figure
      throw error;
    }
    (image.closest("a") ?? image).classList.add("chart-fallback");
  }

  const data = document.querySelector('head > script[type="application/vnd.stockbook.charts+json"]');
  if (data && window.Plotly) {
    for (const [id, chart] of Object.entries(JSON.parse(data.textContent))) {
      const figure = document.getElementById(id)?.closest("figure");
      if (figure) replaceFigure(figure, chart);
    }
  }
})();
