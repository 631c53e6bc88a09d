// Draws the graph and the charts. Users' text only ever goes into textContent.
'use strict';

const RADIUS = 23;
const RANK_COLOURS = ['#7cc0ee', '#f7b35c', '#7fd3ae', '#e3a3cb', '#b9adf2', '#e2dc6e', '#f59a8c', '#b5c2cc'];
const rankColour = rank => RANK_COLOURS[rank] ?? `hsl(${rank * 137.5 % 360} 65% 72%)`;

function add(parent, tag, className, text) {
  const element = parent.appendChild(document.createElement(tag));
  if (className) element.className = className;
  if (text !== undefined) element.textContent = text;
  return element;
}

function addShape(parent, tag, attributes, text) {
  const element = parent.appendChild(document.createElementNS('http://www.w3.org/2000/svg', tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return element;
}

const cut = (text, most) => [...text].length > most ? [...text].slice(0, most - 1).join('') + '…' : text;

// Long fractions are rounded. A message's or an aggregator's tooltip has all digits.
const rounded = (text, digits = 4) =>
  text.replace(/(?<=^|[ -])\d+\.\d{5,}(e[-+]?\d+)?(?=,|$)/g, n => +n >= 10 ** digits ? Math.round(+n) : +(+n).toPrecision(digits));
const brief = text => cut(rounded(text), 18);
const halfWidth = text => 8 + 5.6 * [...text].length;

// A vertex with a long name is stretched to hold it.
const stretchOf = name => Math.max(0, halfWidth(cut(name, 14)) + 2 - RADIUS);

function isInside(point, place) {
  const dx = Math.max(0, Math.abs(point.x - place.x) - place.stretch);
  return Math.hypot(dx, point.y - place.y) < RADIUS + 4;
}

// The curve from one rim to the other, as a function from [0, 1] to points.
function curve(a, b, bend) {
  if (a === b) {
    const angle = a.free + 1.6, reach = RADIUS + 10 + a.stretch * Math.abs(Math.cos(angle));
    return t => ({
      x: a.x + reach * Math.cos(angle) + 19 * Math.cos(angle - 2.2 + 4.4 * t),
      y: a.y + reach * Math.sin(angle) + 19 * Math.sin(angle - 2.2 + 4.4 * t),
    });
  }
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
  const at = t => ({
    x: a.x + t * (b.x - a.x) + 4 * t * (1 - t) * bend * (b.y - a.y) / length,
    y: a.y + t * (b.y - a.y) - 4 * t * (1 - t) * bend * (b.x - a.x) / length,
  });
  let start = 0, end = 1;
  while (start < 0.45 && isInside(at(start), a)) start += 0.005;
  while (end > 0.55 && isInside(at(end), b)) end -= 0.005;
  return t => at(start + t * (end - start));
}

// Bends an arrow away from its reverse, and round any vertex in its way.
function route(layout, from, to, hasReverse) {
  const a = layout.places.get(from), b = layout.places.get(to);
  const others = [...layout.places.values()].filter(p => p !== a && p !== b);
  const bends = layout.isDense ? [hasReverse ? 7 : 0] : hasReverse ? [17, 44, 66] : [0, 44, -44, 66, -66];
  const isClear = along => others.length > 40 || Array.from({length: 19}, (_, i) => along((i + 1) / 20))
    .every(point => others.every(p => Math.hypot(point.x - p.x, point.y - p.y) > RADIUS + 10 + p.stretch));
  return bends.map(bend => curve(a, b, bend)).find(isClear) ?? curve(a, b, bends[0]);
}

function addArrow(parent, className, along, size) {
  const group = addShape(parent, 'g', {class: className});
  const points = Array.from({length: 17}, (_, i) => along(i / 16)), tip = points[16];
  const angle = Math.atan2(tip.y - points[15].y, tip.x - points[15].x);
  const back = (turn, length) =>
    `${tip.x - length * Math.cos(angle + turn)},${tip.y - length * Math.sin(angle + turn)}`;
  const shaft = points.filter(p => Math.hypot(p.x - tip.x, p.y - tip.y) > size).map(p => `${p.x},${p.y}`);
  addShape(group, 'path', {d: 'M' + [...shaft, back(0, 0.8 * size)].join('L')});
  addShape(group, 'polygon', {points: `${tip.x},${tip.y} ${back(0.4, size)} ${back(-0.4, size)}`});
  return group;
}

function addTag(parent, className, {x, y}, text, rounding, padding = 0) {
  const group = addShape(parent, 'g', {class: className}), half = halfWidth(text) + padding;
  addShape(group, 'rect', {x: x - half, y: y - 12, width: 2 * half, height: 24, rx: rounding});
  addShape(group, 'text', {x, y}, text);
  return group;
}

const summary = texts => texts.length > 3 ? `${texts.length} rows` : cut(texts.map(t => brief(t) || '✓').join(' | '), 22);

// Of the places along an arrow, in order of preference, the first that is clear or else the clearest.
function clearSpot(path, choices, obstacles) {
  const room = spot => obstacles.reduce(
    (least, o) => o.path === path ? least : Math.min(least, distance(spot, o) - o.size), 22);
  const spots = choices.map(path), rooms = obstacles.length > 3000 ? [0] : spots.map(room);
  const best = spots[rooms.indexOf(Math.max(...rooms))];
  obstacles.push({...best, size: 18});
  return best;
}

// A box has its centre, and half of its width and of its height.
const overlap = (a, b) => Math.max(0, a.half + b.half - Math.abs(a.x - b.x)) * Math.max(0, a.rise + b.rise - Math.abs(a.y - b.y));

// Puts each label on its arrow, where it hides least of the `taken` boxes and of the other labels.
// While some still overlap, all are made smaller.
function placeLabels(labels, taken, obstacles) {
  for (const scale of labels.length > 200 ? [0.6] : [1, 0.85, 0.7, 0.6]) {
    const boxes = [...taken], near = [...obstacles];
    let hidden = 0;
    for (const label of labels) {
      const boxAt = spot => ({...spot, half: scale * halfWidth(label.text), rise: scale * 12, scale});
      const choices = [0.58, 0.68, 0.48, 0.76, 0.38, 0.28, 0.2];
      const costs = choices.map(t => boxes.reduce((sum, box) => sum + overlap(boxAt(label.path(t)), box), 0));
      const least = Math.min(...costs);
      boxes.push(label.box = boxAt(clearSpot(label.path, choices.filter((_, i) => costs[i] === least), near)));
      hidden += least;
    }
    if (!hidden) break;
  }
  obstacles.push(...labels.map(label => ({...label.box, size: 18})));
}

function drawArrows(svg, layout, run, frame, taken) {
  const edges = groupBy(run.edges, e => keyOf(e.from, e.to));
  // What a vertex sends to itself is drawn only along an edge.
  const travels = m => m.from !== null && m.vertex !== null && (m.from !== m.vertex || edges.has(keyOf(m.from, m.from)));
  const sent = groupBy(frame.messages.filter(travels), m => keyOf(m.from, m.vertex));
  const paths = new Map([...edges.keys(), ...sent.keys()].map(key => {
    const [from, to] = JSON.parse(key), reverse = keyOf(to, from);
    return [key, route(layout, from, to, edges.has(reverse) || sent.has(reverse))];
  }));
  const obstacles = [...paths.values()]
    .flatMap(path => Array.from({length: 21}, (_, i) => ({...path(i / 20), path, size: 0})));
  const [plain, coloured, weights, tags] = Array.from({length: 4}, () => addShape(svg, 'g', {}));
  const labels = [];
  for (const [key, messages] of sent) {
    const shown = messages.find(m => m.fate !== 'dropped') ?? messages[0], more = messages.length - 1;
    const text = (brief(shown.values) || '✓') + (more ? ` (+${more})` : '');
    addArrow(coloured, `message ${shown.fate}${shown.pass > 1 ? ' later' : ''}`, paths.get(key), layout.isDense ? 12 : 17);
    if (!layout.isDense) labels.push({path: paths.get(key), text, fate: shown.fate});
  }
  placeLabels(labels, taken, obstacles);
  for (const {box, text, fate} of labels)
    addTag(tags, `tag ${fate}`, {x: 0, y: 0}, text, 12).setAttribute('transform', `translate(${box.x} ${box.y}) scale(${box.scale})`);
  for (const [key, parallel] of edges) {
    const label = [...new Set(parallel.map(e => e.label).filter(Boolean))].map(brief).join(' | ');
    if (!sent.has(key)) addArrow(plain, 'edge', paths.get(key), layout.isDense ? 7 : 12);
    if (label && !layout.isDense)
      addTag(weights, 'weight', clearSpot(paths.get(key), [0.4, 0.3, 0.2, 0.12, 0.55, 0.7], obstacles), label, 12, -7);
  }
}

function drawVertex(svg, name, place, state, rank, text) {
  const group = addShape(svg, 'g', {class: `vertex ${state}`, tabindex: 0, role: 'button', 'data-name': name});
  const half = RADIUS + place.stretch;
  const box = {x: place.x - half, y: place.y - RADIUS, width: 2 * half, height: 2 * RADIUS, rx: RADIUS};
  addShape(group, 'title', {}, `${name}, on rank ${rank}`);
  addShape(group, 'rect', {...box, class: 'halo'});
  addShape(group, 'rect', {...box, class: 'disc', fill: rankColour(rank)});
  addShape(group, 'text', {x: place.x, y: place.y}, text);
}

// Beside the vertex, on the side that has fewest edges. At the border it goes above or below.
function valueBox(layout, place, text) {
  const half = halfWidth(text), across = RADIUS + place.stretch + 8 + half, up = RADIUS + 20;
  const [dx, dy] = [Math.cos(place.free), Math.sin(place.free)], reach = Math.max(Math.abs(dx), Math.abs(dy));
  const wanted = place.x + dx / reach * across, x = Math.min(Math.max(wanted, half), layout.width - half);
  return {x, y: place.y + up * (x === wanted ? dy / reach : Math.sign(dy) || 1), half, rise: 12};
}

function valueTag(layout, name, rows, isNew) {
  const place = layout.places.get(name), className = isNew ? 'value new' : 'value';
  if (layout.isDense) {
    const text = rows.length > 1 ? `×${rows.length}` : cut(rounded(rows[0].values, 2).replace(/^0\./, '.'), 5) || '✓';
    return {name, className, text, box: place, shape: [12, -7]};
  }
  const text = summary(rows.map(row => row.values));
  return {name, className, text, box: valueBox(layout, place, text), shape: [4]};
}

// `rows` are those to write beside the vertices.
function drawGraph(svg, layout, run, frame, rows, selected) {
  const waiting = new Set(frame.waiting.map(w => w.vertex)), changed = new Set(frame.changes.map(rowKey));
  svg.replaceChildren();
  svg.setAttribute('viewBox', `0 0 ${layout.width} ${layout.height}`);
  svg.classList.toggle('dense', layout.isDense);
  const values = [...groupBy(rows, row => row.vertex)].filter(([name]) => name !== null)
    .map(([name, own]) => valueTag(layout, name, own, own.some(row => changed.has(rowKey(row)))));
  const discs = [...layout.places.values()].map(p => ({...p, half: RADIUS + p.stretch - 4, rise: RADIUS - 4}));
  drawArrows(svg, layout, run, frame, [...values.map(value => value.box), ...discs]);
  const valued = new Set(rows.map(row => row.vertex));
  for (const [name, rank] of run.owners) {
    const state = frame.active.has(name) ? 'active' : waiting.has(name) ? 'waiting' : 'halted';
    drawVertex(svg, name, layout.places.get(name), state + (name === selected ? ' selected' : ''), rank,
               !layout.isDense ? cut(name, 14) : valued.has(name) ? '' : cut(name, 4));
  }
  for (const {name, className, box, text, shape} of values)
    addTag(svg, className, box, text, ...shape).setAttribute('data-name', name);
}

// `scale` has the highest value and the most bars of all the runs, so that their charts compare.
function drawChart(parent, title, values, scale, ends, now) {
  const chart = add(parent, 'div', 'chart'), count = n => n.toLocaleString('en');
  const total = values.reduce((sum, value) => sum + value, 0);
  add(chart, 'h3', '', `${title}: ${count(total)} in all, at most ${count(Math.max(0, ...values))}`);
  const svg = addShape(chart, 'svg', {viewBox: `0 0 ${scale.bars} 100`, preserveAspectRatio: 'none'});
  values.forEach((value, i) => {
    const height = 100 * value / scale.top, width = scale.bars > 150 ? 1 : 0.85;
    const bar = addShape(svg, 'rect', {x: i, y: 100 - height, width, height, class: i === now ? 'now' : ''});
    addShape(bar, 'title', {}, count(value));
  });
  const axis = add(chart, 'div', 'axis');
  axis.style.width = `max(min(100%, 14em), ${100 * values.length / scale.bars}%)`;
  for (const end of ends) add(axis, 'span', '', end);
}
