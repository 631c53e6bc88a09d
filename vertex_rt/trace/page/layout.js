// Places vertices so that their distances follow those in the graph (stress majorisation). The
// starts come from a fixed sequence, so a graph always gets the same picture.
'use strict';

// Separate components are treated as a little further apart than their neighbours.
function graphDistances(count, links) {
  const around = Array.from({length: count}, () => []);
  for (const [a, b] of links) around[a].push(b), around[b].push(a);
  const distances = around.map((_, start) => {
    const row = Array(count).fill(Infinity), queue = [start];
    row[start] = 0;
    for (const at of queue)
      for (const next of around[at])
        if (row[next] === Infinity) row[next] = row[at] + 1, queue.push(next);
    return row;
  });
  const widest = Math.max(...distances.map(row => Math.max(...row.filter(isFinite))));
  return distances.map(row => row.map(d => isFinite(d) ? d : Math.max(2, 0.6 * widest + 0.6)));
}

// Moves the points, and returns the stress of the last round.
function relax(points, distances) {
  let stress = 0;
  for (let round = 0; round < 150; round++) {
    stress = 0;
    points.forEach((p, i) => {
      let x = 0, y = 0, total = 0;
      points.forEach((q, j) => {
        if (i === j) return;
        const wanted = distances[i][j], weight = 1 / (wanted * wanted);
        const actual = Math.sqrt((p.x - q.x) ** 2 + (p.y - q.y) ** 2) || 1e-6;
        x += weight * (q.x + wanted * (p.x - q.x) / actual);
        y += weight * (q.y + wanted * (p.y - q.y) / actual);
        total += weight;
        stress += weight * (actual - wanted) ** 2;
      });
      if (total) p.x = x / total, p.y = y / total;
    });
  }
  return stress;
}

// Turns the long axis level, with the first vertex on the left.
function level(points) {
  const mean = f => points.reduce((sum, p) => sum + f(p), 0) / points.length;
  const cx = mean(p => p.x), cy = mean(p => p.y);
  const angle = Math.atan2(2 * mean(p => (p.x - cx) * (p.y - cy)),
                           mean(p => (p.x - cx) ** 2 - (p.y - cy) ** 2)) / 2;
  const turned = points.map(p => ({
    x: (p.x - cx) * Math.cos(angle) + (p.y - cy) * Math.sin(angle),
    y: (p.y - cy) * Math.cos(angle) - (p.x - cx) * Math.sin(angle),
  }));
  return turned.map(p => ({x: turned[0].x > 0 ? -p.x : p.x, y: p.y}));
}

const distance = (p, q) => Math.sqrt((p.x - q.x) ** 2 + (p.y - q.y) ** 2);
const sideOf = (p, a, b) => (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
const cross = (a, b, c, d) => sideOf(c, a, b) * sideOf(d, a, b) < 0 && sideOf(a, c, d) * sideOf(b, c, d) < 0;

function distanceToEdge(p, a, b) {
  const along = ((p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y)) / (distance(a, b) ** 2 || 1);
  const t = Math.max(0, Math.min(1, along));
  return distance(p, {x: a.x + t * (b.x - a.x), y: a.y + t * (b.y - a.y)});
}

// How much a vertex's place hurts the picture: by crossings, crowding, and edges of odd lengths.
function clutter(p, points, lines) {
  const tooNear = (actual, wanted) => Math.max(0, 1 - actual / wanted) ** 2;
  let cost = 0;
  for (const q of points) if (q !== p) cost += 12 * tooNear(distance(p, q), 190);
  for (const [a, b] of lines) {
    if (a !== p && b !== p) {
      cost += 10 * tooNear(distanceToEdge(p, a, b), 95);
      continue;
    }
    cost += 0.5 * (distance(a, b) / 220 - 1) ** 2;
    for (const q of points) if (q !== a && q !== b) cost += 10 * tooNear(distanceToEdge(q, a, b), 95);
    for (const [c, d] of lines) cost += cross(a, b, c, d);
  }
  return cost;
}

// Stress takes no notice of crossings or of room for labels, so a small graph is then annealed.
function untangle(points, links, box, random) {
  const pairs = new Map(links.map(link => [`${Math.min(...link)} ${Math.max(...link)}`, link]));
  const lines = [...pairs.values()].map(([a, b]) => [points[a], points[b]]);
  const within = (value, [low, high]) => Math.max(low, Math.min(high, value));
  if (lines.length > 80) return;
  for (let round = 0, rounds = points.length > 16 ? 300 : 1500; round < rounds; round++) {
    const heat = (1 - round / rounds) ** 2;
    for (const p of points) {
      const {x, y} = p, before = clutter(p, points, lines), reach = 20 + 700 * heat * random();
      p.x = within(x + reach * (random() - 0.5), box.x);
      p.y = within(y + reach * (random() - 0.5), box.y);
      if (clutter(p, points, lines) > before + 1.5 * heat * random()) Object.assign(p, {x, y});
    }
  }
}

// A value goes in the widest gap between a vertex's edges.
function freeAngle(point, neighbours) {
  const angles = neighbours.map(q => Math.atan2(q.y - point.y, q.x - point.x)).sort((a, b) => a - b);
  let best = -Math.PI / 2, widest = 0;
  angles.forEach((angle, i) => {
    const gap = (angles[i + 1] ?? angles[0] + 2 * Math.PI) - angle;
    if (gap > widest) widest = gap, best = angle + gap / 2;
  });
  return best;
}

const MOST_WITH_LABELS = 40, CELL = 76;

// Turns the points so that the box round them is smallest, which stands a grid upright.
function upright(points) {
  const turned = angle => points.map(p => ({
    x: p.x * Math.cos(angle) + p.y * Math.sin(angle), y: p.y * Math.cos(angle) - p.x * Math.sin(angle),
  }));
  const extent = (all, axis) => Math.max(...all.map(p => p[axis])) - Math.min(...all.map(p => p[axis]));
  const choices = Array.from({length: 45}, (_, i) => turned(i * Math.PI / 90));
  const areas = choices.map(all => extent(all, 'x') * extent(all, 'y'));
  return choices[areas.indexOf(Math.min(...areas))];
}

// Meshes are mostly numbered row by row. Returns the places for each width of a row that would fit.
function rowsByNumber(names) {
  const first = +names[0], span = names.at(-1) - first + 1;
  if (!names.every(name => /^\d+$/.test(name)) || span > 2 * names.length) return [];
  return Array.from({length: 16}, (_, i) => i + 5).filter(width => span / width <= 20)
    .flatMap(width => [first, Math.min(first, 1), 0].map(start => names.map(name => ({
      x: CELL * ((name - start) % width + 0.5), y: CELL * (Math.floor((name - start) / width) + 0.5), free: 0,
    })))).filter(points => points[0].y < 2 * CELL);
}

// Too many vertices for labels: each gets a cell of a square, and pairs swap while that shortens edges.
function layOutDensely(names, points, links, random) {
  const columns = Math.ceil(Math.sqrt(points.length)), around = points.map(() => []);
  const byHeight = [...points].sort((p, q) => p.y - q.y);
  for (let row = 0; row * columns < points.length; row++)
    byHeight.slice(row * columns, (row + 1) * columns).sort((p, q) => p.x - q.x)
      .forEach((p, column) => Object.assign(p, {x: CELL * (column + 0.5), y: CELL * (row + 0.5), free: 0}));
  for (const [a, b] of links) around[a].push(points[b]), around[b].push(points[a]);
  const cost = i => around[i].reduce((sum, q) => sum + (distance(points[i], q) / CELL) ** 2, 0);
  const swap = (p, q) => { [p.x, p.y, q.x, q.y] = [q.x, q.y, p.x, p.y]; };
  const tries = Math.min(1e6, 5e6 * points.length / (links.length + 1));
  for (let attempt = 0; attempt < tries; attempt++) {
    const i = Math.floor(random() * points.length), k = Math.floor(random() * points.length);
    if (distance(points[i], points[k]) > 2.3 * CELL) continue;
    const before = cost(i) + cost(k);
    swap(points[i], points[k]);
    if (cost(i) + cost(k) > before - 4 * (1 - attempt / tries) * Math.log(random())) swap(points[i], points[k]);
  }
  const length = all => links.reduce((sum, [a, b]) => sum + distance(all[a], all[b]) ** 2, 0);
  const best = [points, ...rowsByNumber(names)].reduce((a, b) => length(b) < length(a) ? b : a);
  const extent = axis => Math.max(...best.map(p => p[axis])) + CELL / 2;
  return {width: extent('x'), height: extent('y'), isDense: true, places: new Map(names.map((name, i) => [name, best[i]]))};
}

// Returns the picture's size, and a map from each name to its place.
function layOut(names, edges) {
  const index = new Map(names.map((name, i) => [name, i]));
  const links = edges.map(e => [index.get(e.from), index.get(e.to)]).filter(([a, b]) => a !== b);
  const distances = graphDistances(names.length, links);
  let seed = 1, best = [], least = Infinity;
  const random = () => (seed = seed * 48271 % 2147483647) / 2147483647;
  for (let tries = names.length > 50 ? 3 : 20; tries > 0; tries--) {
    const points = names.map(() => ({x: random(), y: random()})), stress = relax(points, distances);
    if (stress < least - 1e-6) least = stress, best = points;
  }
  if (names.length > MOST_WITH_LABELS) return layOutDensely(names, upright(best), links, random);
  const points = level(best), scale = Math.max(1, Math.sqrt(names.length / 16));
  const width = 860 * scale, height = 520 * scale;
  for (const [axis, size, margin] of [['x', width, 95], ['y', height, 64]]) {
    const low = Math.min(...points.map(p => p[axis])), high = Math.max(...points.map(p => p[axis]));
    for (const p of points)
      p[axis] = high - low < 0.5 ? size / 2 : margin + (p[axis] - low) / (high - low) * (size - 2 * margin);
  }
  untangle(points, links, {x: [95, width - 95], y: [64, height - 64]}, random);
  points.forEach((p, i) => {
    p.free = freeAngle(p, links.filter(link => link.includes(i)).map(([a, b]) => points[a + b - i]));
  });
  return {width, height, isDense: false, places: new Map(names.map((name, i) => [name, points[i]]))};
}
