// The controls, and the text round each run's picture.
'use strict';

const $ = id => document.getElementById(id);
const runs = [...document.querySelectorAll('.recording')].map(e => replay(JSON.parse(e.textContent)));
const names = [...new Set(runs.flatMap(run => [...run.owners.keys()]))].sort(byName);
const layout = layOut(names, runs.flatMap(run => run.edges));
const view = {step: 0, selected: null, timer: null, opened: new Set()};
const lastStep = () => Math.max(0, ...runs.map(run => run.frames.length - 1));
const indexIn = run => Math.min(view.step, run.frames.length - 1);

const FATES = {kept: 'kept', dropped: 'dropped', folded: 'combined', delivered: 'delivered'};
const plural = (n, one, many = one + 's') => `${n.toLocaleString('en')} ${n === 1 ? one : many}`;
const listOf = vertices => [...new Set(vertices)].sort(byName).join(', ');

function rowText({table, vertex, values, count}) {
  if (table === null) return rounded(values) || '(no values)';
  const text = table + (vertex === null ? '' : `[${vertex}]`) + (values ? `(${rounded(values)})` : '');
  return count > 1 ? `${text} ×${count}` : text;
}

function addRow(table, ...cells) {
  const row = add(table, 'tr');
  for (const cell of cells) add(row, 'td', '', cell);
  return row;
}

function emptied(run, selector) {
  const element = run.panel.querySelector(selector);
  element.replaceChildren();
  return element;
}

// The table that the latest messages to vertices were for, or the values of a hand-written program,
// unless the reader has chosen one.
function shownTable(run, index) {
  const isRow = m => m.table !== null && m.vertex !== null;
  const frame = run.frames.slice(0, index + 1).findLast(f => f.messages.some(isRow));
  const byHand = run.frames[1]?.label === 'compute()';
  return $('table').value || (byHand ? 'Value' : frame?.messages.find(isRow).table);
}

function showRules(box, frame) {
  for (const [rule, fired] of groupBy(frame.runs, ran => ran.rule)) {
    const entry = add(box, 'div', 'rule'), atVertices = fired.filter(ran => ran.vertex !== null);
    const places = [...groupBy(atVertices, ran => frame.passes > 1 ? ran.pass : 0)].sort((a, b) => a[0] - b[0])
      .map(([pass, ran]) => `${pass ? `pass ${pass} ` : ''}at ${listOf(ran.map(r => r.vertex))}`);
    add(entry, 'code', '', rule);
    add(entry, 'span', '', places.join('; ') || 'at no particular vertex');
  }
  if (!frame.runs.length) add(box, 'div', 'hint', frame.isInput ? 'None yet. Press → to begin.' : 'None.');
}

function showMessages(table, frame) {
  if (!frame.messages.length) addRow(table, 'None.').className = 'hint';
  for (const message of frame.messages.slice().sort((a, b) => byName(a.vertex ?? '', b.vertex ?? ''))) {
    const route = `${message.from ?? 'program'} → ${message.vertex ?? 'aggregator'}`;
    const row = addRow(table, route + (frame.passes > 1 ? `, pass ${message.pass}` : ''), rowText(message));
    row.title = message.values;
    add(add(row, 'td'), 'b', `fate ${message.fate}`, FATES[message.fate]);
  }
}

function showBuckets(box, frame) {
  const waiting = frame.waiting.filter(w => w.vertex !== null).sort((a, b) => a.order - b.order);
  const addBucket = (className, label, vertices) => {
    const bucket = add(box, 'span', className);
    if (label) add(bucket, 'b', '', `${label}: `);
    bucket.append(listOf(vertices));
  };
  if (frame.note) addBucket('bucket current', frame.note, frame.active);
  if (waiting.length) add(box, 'span', '', 'Then waiting:');
  for (const [label, members] of groupBy(waiting, w => w.bucket))
    addBucket('bucket', label, members.map(w => w.vertex));
}

// Tables without a key, which Pregel calls aggregators.
function showAggregators(box, frame, rows) {
  const changed = new Set(frame.changes.map(rowKey)), keyless = rows.filter(row => row.vertex === null);
  if (keyless.length) add(box, 'span', '', 'Aggregators:');
  for (const row of keyless)
    add(box, 'span', changed.has(rowKey(row)) ? 'aggregator new' : 'aggregator', rowText(row)).title = row.values;
}

function eventsOf(frame, name) {
  const ran = frame.runs.filter(r => r.vertex === name).map(r => r.table ? `ran on ${rowText(r)}` : 'ran');
  return [
    ...new Set(ran),
    ...frame.messages.filter(m => m.from === name).map(m => `sent ${rowText(m)}` + (m.table ? '' : ` to ${m.vertex}`)),
    ...frame.messages.filter(m => m.vertex === name)
      .map(m => `got ${rowText(m)} from ${m.from ?? 'the program'}: ${FATES[m.fate]}`),
    ...frame.changes.filter(row => row.vertex === name && row.count && !frame.isInput)
      .map(row => `holds ${rowText(row)}`),
  ];
}

function showVertex(box, run, index, rows) {
  const name = view.selected;
  if (!run.owners.has(name)) {
    add(box, 'h3', '', 'History');
    add(box, 'div', 'hint', 'Click a vertex to see its rows and its history.');
    return;
  }
  add(box, 'h3', '', `Vertex ${name}, on rank ${run.owners.get(name)}`);
  add(box, 'div', 'held', rows.filter(row => row.vertex === name).map(rowText).join(', ') || 'No rows.');
  const table = add(add(box, 'div', 'scroll'), 'table', 'history');
  run.frames.forEach((frame, i) => {
    const events = eventsOf(frame, name);
    if (!events.length) return;
    const row = addRow(table, frame.name.replace(' ', '\u00a0'), events.join('\n'));
    row.className = i === index ? 'now' : i > index ? 'later' : '';
    row.onclick = () => goTo(i);
  });
}

function showRows(table, rows) {
  const groups = [...groupBy(rows, row => row.vertex ?? 'aggregators')].sort((a, b) => byName(a[0], b[0]));
  for (const [name, own] of groups) addRow(table, name, own.map(rowText).join(', '));
}

function seriesOf(run) {
  if (run.passed) return run.series;
  const frames = run.frames.slice(1);
  return {stride: 1, active: frames.map(f => f.active.size), messages: frames.map(f => f.messages.length)};
}

function showCharts(run, index) {
  const box = emptied(run, '.charts'), series = seriesOf(run), all = runs.map(seriesOf);
  const per = series.stride > 1 ? ` per ${series.stride} supersteps` : '';
  const ends = run.passed ? ['Superstep 0', `${Math.max(1, series.active.length) * series.stride - 1}`]
    : run.frames.length > 1 ? [run.frames[1].name, run.frames.at(-1).name] : [];
  for (const [field, title] of [['active', 'Active vertices'], ['messages', 'Messages']]) {
    const scale = {top: Math.max(1, ...all.flatMap(s => s[field])), bars: Math.max(1, ...all.map(s => s[field].length))};
    drawChart(box, title + per, series[field], scale, ends, index - 1);
  }
}

const titleOf = frame => frame.round === null || frame.isRound ? frame.name : `Round ${frame.round}, ${frame.name.toLowerCase()}`;

function showHeading(run, frame, done) {
  const parts = [titleOf(frame) + (frame.isSlice ? ` on rank ${frame.rank}` : ''), frame.label,
                 frame.passes > 1 && `${frame.passes} local passes`, done && 'finished'];
  const button = run.panel.querySelector('.open');
  emptied(run, '.step').append(parts.filter(Boolean).join(' · '));
  button.hidden = frame.round === null;
  button.textContent = frame.isRound ? 'Open its supersteps' : 'Close the round';
}

function showRun(run) {
  const index = indexIn(run), frame = run.frames[index];
  const rows = rowsAt(run, index), table = shownTable(run, index);
  showHeading(run, frame, index === run.frames.length - 1);
  emptied(run, '.counts').append(frame.isInput
    ? `${plural(run.owners.size, 'vertex', 'vertices')}, ${plural(run.edges.length, 'edge')}`
    : `${frame.active.size} active, ${plural(frame.messages.length, 'message')}`);
  drawGraph(run.panel.querySelector('.graph'), layout, run, frame, rows.filter(row => row.table === table), view.selected);
  showBuckets(emptied(run, '.buckets'), frame);
  showAggregators(emptied(run, '.aggregators'), frame, rows);
  showRules(emptied(run, '.rules'), frame);
  showMessages(emptied(run, '.messages'), frame);
  showVertex(emptied(run, '.inspector'), run, index, rows);
  showRows(emptied(run, '.rows'), rows);
  showCharts(run, index);
}

function goTo(step) {
  const drawn = runs.filter(run => !run.passed), last = $('slider').max = lastStep();
  view.step = $('slider').value = Math.max(0, Math.min(step, last));
  const titles = drawn.filter(run => view.step < run.frames.length).map(run => titleOf(run.frames[view.step]));
  $('position').textContent = [...new Set(titles)].join(' | ');
  $('first').disabled = $('back').disabled = view.step === 0;
  $('last').disabled = $('next').disabled = view.step === last;
  if (view.timer && view.step === last) togglePlay();
  drawn.forEach(showRun);
}

// Opens or closes the round that `run` is at, in all runs.
function toggleRound(run) {
  const key = run.frames[indexIn(run)]?.roundKey ?? null;
  if (key === null) return;
  if (!view.opened.delete(key)) view.opened.add(key);
  for (const each of runs) each.frames = stepsOf(each, view.opened);
  goTo(run.frames.findIndex(frame => frame.roundKey === key));
}

function togglePlay() {
  if (!view.timer && view.step === lastStep()) goTo(0);
  clearInterval(view.timer);
  view.timer = view.timer ? null : setInterval(() => goTo(view.step + 1), 1500);
  $('play').textContent = view.timer ? 'Pause' : 'Play';
}

function select(name) {
  view.selected = name === view.selected ? null : name;
  goTo(view.step);
}

function noticeFor(run) {
  const notes = [], most = run.limits[run.passed]?.toLocaleString('en');
  const what = run.passed === 'events' ? 'events (edges, rows, messages and rule firings)' : run.passed;
  if (run.passed)
    notes.push(`This run has more than ${most} ${what}, too many to draw, so only its charts are shown. ` +
               'Trace a smaller input to step through it.');
  if (run.frames.some(frame => frame.isSlice))
    notes.push('async has no supersteps. Each slice is one rule at one vertex, in the order of the ranks’ clocks.');
  else if (run.passed && run.mode === 'async')
    notes.push('async has no supersteps, so each recursion is one bar.');
  // These stand in every panel, so that the pictures stay level.
  const supersteps = runs.flatMap(each => each.supersteps);
  if (supersteps.some(frame => frame.messages.some(m => m.table === null)))
    notes.push('A rule that needs another vertex’s rows goes there as a message, called a hop. Each hop takes a ' +
               'superstep, but all hops of a rule are drawn in one step.');
  if (supersteps.some(frame => frame.passes > 1))
    notes.push('Under delta, a superstep can hold several local passes: a rank goes on with its own vertices ' +
               'while they fall in the bucket. Only messages to other ranks wait for the barrier.');
  if (layout.isDense && !run.passed) notes.push('A vertex shows its value once it has one. Point at it for its name.');
  return notes.join(' ');
}

function addPanel(run) {
  const panel = run.panel = $('runs').appendChild($('run').content.firstElementChild.cloneNode(true));
  const notice = panel.querySelector('.notice');
  const choose = event => select(event.target.closest('[data-name]')?.getAttribute('data-name') ?? null);
  panel.querySelector('h2').textContent = run.mode;
  notice.textContent = noticeFor(run);
  notice.hidden = !notice.textContent;
  panel.querySelector('.open').onclick = () => toggleRound(run);
  panel.querySelector('.graph').onclick = choose;
  panel.querySelector('.graph').onkeydown = event => { if (event.key === 'Enter') choose(event); };
  if (!run.passed) return;
  for (const element of panel.querySelectorAll('.detail')) element.hidden = true;
  panel.querySelector('.charts').classList.add('alone');
  showCharts(run, 0);
}

function onKey(event) {
  const forward = () => goTo(view.step + 1), back = () => goTo(view.step - 1);
  const action = {
    ArrowRight: forward, PageDown: forward, ArrowLeft: back, PageUp: back, Home: () => goTo(0),
    End: () => goTo(lastStep()), p: togglePlay, o: () => toggleRound(runs[0]), Escape: () => select(null),
  }[event.key];
  if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
}

function addControls() {
  const tables = runs.flatMap(run => run.frames.flatMap(frame => frame.changes))
    .filter(row => row.vertex !== null).map(row => row.table);
  for (const table of [...new Set(tables)].sort(byName)) add($('table'), 'option', '', table).value = table;
  runs[0].ranks.forEach((_, rank) => {
    const entry = add($('ranks'), 'span');
    add(entry, 'i', 'dot').style.background = rankColour(rank);
    entry.append(`rank ${rank}`);
  });
  $('slider').oninput = () => goTo(+$('slider').value);
  $('table').onchange = () => goTo(view.step);
  $('first').onclick = () => goTo(0);
  $('back').onclick = () => goTo(view.step - 1);
  $('next').onclick = () => goTo(view.step + 1);
  $('last').onclick = () => goTo(lastStep());
  $('play').onclick = togglePlay;
  document.addEventListener('keydown', onKey);
}

document.title = `${runs[0].program}: s2bsp trace`;
$('title').textContent = runs[0].program;
for (const [name, place] of layout.places) place.stretch = layout.isDense ? 0 : stretchOf(name);
runs.forEach(addPanel);
if (runs.every(run => run.passed)) {
  for (const element of document.querySelectorAll('.stepping')) element.hidden = true;
} else {
  addControls();
  // A link such as trace.html#3 opens at that step.
  goTo(parseInt(location.hash.slice(1), 10) || 0);
}
