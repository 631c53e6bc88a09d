// Turns the ranks' events, as recorder.c writes them, into the frames that the page steps through.
'use strict';

const keyOf = (...parts) => JSON.stringify(parts);
const byName = new Intl.Collator('en', {numeric: true}).compare;

function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(key(item))) groups.set(key(item), []);
    groups.get(key(item)).push(item);
  }
  return groups;
}

// Under delta, a rank acts at once on a row that it has sent to itself, if that is in the bucket. The
// rule that does so is one pass later than the one that sent the row.
function notePass(part) {
  const ran = part.runs.at(-1), sent = part.firstSent.get(rowKey(ran));
  ran.pass = ran.table === null ? part.runs.at(-2)?.pass ?? 1 : sent ? sent.pass + 1 : 1;
}

// One rank's events, cut where its steps and slices end. `phase` counts the steps before.
function readRank(events, rank, run) {
  const parts = [], rules = [];
  const empty = () => ({runs: [], messages: [], changes: [], waiting: [], firstSent: new Map(), rank});
  const vertex = (name, owner) => {
    if (name !== null && !run.owners.has(name)) run.owners.set(name, owner);
    return name;
  };
  let part = empty(), phase = 0;
  for (const [kind, ...e] of events) {
    if (kind === 'd') {
      rules.push(e[0]);
    } else if (kind === 'e') {
      run.edges.push({from: vertex(e[0], e[1]), to: vertex(e[2], e[3]), label: e[4]});
    } else if (kind === 'a') {
      part.runs.push({vertex: vertex(e[0], e[1]), rule: rules[e[2]], table: e[3], values: e[4]});
      if (run.mode !== 'bsp') notePass(part);
    } else if (kind === 'm') {
      part.messages.push({
        from: vertex(e[0], e[1]), vertex: vertex(e[2], e[3]), table: e[4], values: e[5], fate: e[6],
        pass: part.runs.at(-1)?.pass ?? 1,
      });
      const key = rowKey(part.messages.at(-1));
      if (!part.firstSent.has(key)) part.firstSent.set(key, part.messages.at(-1));
    } else if (kind === 'r') {
      part.changes.push({vertex: vertex(e[0], e[1]), table: e[2], values: e[3], count: e[4]});
    } else if (kind === 'w') {
      part.waiting.push({vertex: vertex(e[0], e[1]), bucket: e[2], order: e[3], rank});
    } else {
      const [label, note, isInput, afresh, time, round = null] = e, isSlice = kind === 'l';
      parts.push({...part, label, note, isInput, afresh, time, round, isSlice, phase});
      phase += isSlice ? 0 : 1;
      part = empty();
    }
  }
  return parts;
}

function joinParts(parts) {
  const all = field => parts.flatMap(part => part[field]);
  return {
    ...parts[0], runs: all('runs'), messages: all('messages'), changes: all('changes'),
    waiting: all('waiting'),
  };
}

const rowKey = row => keyOf(row.vertex, row.table, row.values);

function applyChanges(rows, frame) {
  for (const row of frame.changes) {
    if (row.count) rows.set(rowKey(row), row);
    else rows.delete(rowKey(row));
  }
}

// A message was kept if its receiver came to hold it or acted on it. Of equal ones, the first was.
function settleFates(frames, rows) {
  const won = new Set(), held = new Set(rows.keys());
  for (const frame of frames) {
    applyChanges(rows, frame);
    const gained = frame.afresh ? rows.values() : frame.changes.filter(row => row.count);
    for (const row of gained) won.add(rowKey(row));
  }
  for (const frame of frames)
    for (const ran of frame.runs) if (!held.has(rowKey(ran))) won.add(rowKey(ran));
  for (const frame of frames)
    for (const message of frame.messages)
      if (message.fate === 'competes')
        message.fate = won.delete(rowKey(message)) ? 'kept' : 'dropped';
}

// A phase is a superstep, or the slices of a run without barriers and the step that closes them.
function framesOf(parts, rows) {
  const slices = parts.filter(part => part.isSlice).sort((a, b) => a.time - b.time);
  const frames = [...slices, joinParts(parts.filter(part => !part.isSlice))];
  let waiting = [];
  for (const slice of slices)
    waiting = slice.waiting = [...waiting.filter(w => w.rank !== slice.rank), ...slice.waiting];
  settleFates(frames, rows);
  return frames;
}

const hasWork = frame => frame.runs.length > 0 || frame.messages.length > 0;

// A loop empties its tables between rounds. Their rows are shown until the next ones take their place.
function keepOldRounds(frames) {
  let old = [], previous = null;
  for (const frame of frames) {
    const filled = new Set([...frame.changes.filter(row => row.count), ...frame.messages].map(row => row.table));
    const stays = row => !row.count && !filled.has(row.table);
    const changes = [...old, ...frame.changes];
    old = frame.round !== null || previous !== null || old.length ? changes.filter(stays) : [];
    frame.changes = changes.filter(row => !old.includes(row));
    previous = frame.round;
  }
}

// A step that no rule of the user's has a share in joins the one before. A round in which nothing is
// sent only shows that the loop is over.
function withoutIdleSteps(frames) {
  const kept = [];
  let rounds = 0;
  frames.forEach((frame, i) => {
    frame.roundKey = frame.round === null ? null : frame.round === frames[i - 1].round ? rounds : ++rounds;
  });
  const busy = new Set(frames.filter(frame => frame.messages.length).map(frame => frame.roundKey));
  for (const frame of frames) {
    const isIdle = frame.round === null ? !hasWork(frame) && !frame.changes.length
      : !hasWork(frame) || !busy.has(frame.roundKey);
    if (frame.isInput || !isIdle) kept.push(frame);
    else kept.at(-1).changes.push(...frame.changes);
  }
  return kept;
}

function nameFrames(frames) {
  let supersteps = 0, slices = 0;
  for (const frame of frames) {
    if (frame.isInput) frame.name = 'Input';
    else if (frame.isSlice) frame.name = `Slice ${++slices}`;
    else if (hasWork(frame)) frame.name = `Superstep ${supersteps++}`;
    else frame.name = 'Delivery';
    frame.active = new Set(frame.runs.map(ran => ran.vertex).filter(name => name !== null));
    frame.passes = Math.max(1, ...frame.runs.map(ran => ran.pass ?? 1));
  }
}

function joinRound(frames) {
  const tables = frames.flatMap(frame => frame.messages).map(m => m.table).filter(Boolean);
  return {
    ...joinParts(frames), name: `Round ${frames[0].round}`, label: [...new Set(tables)].join(', '),
    isRound: true, isSlice: false, note: null, passes: 1, waiting: frames.at(-1).waiting,
    active: new Set(frames.flatMap(frame => [...frame.active])),
  };
}

// What the reader steps through: a round is one step, unless its key is in `opened`.
function stepsOf(run, opened) {
  const isClosed = frame => frame.roundKey !== null && !opened.has(frame.roundKey);
  return [...groupBy(run.supersteps, frame => isClosed(frame) ? frame.roundKey : frame).values()]
    .map(frames => isClosed(frames[0]) ? joinRound(frames) : frames[0]);
}

function replay(recording) {
  const run = {...recording, owners: new Map(), edges: [], frames: [], supersteps: []};
  if (run.passed) return run;
  const parts = recording.ranks.flatMap((events, rank) => readRank(events, rank, run)), rows = new Map();
  const frames = [...groupBy(parts, part => part.phase).values()].flatMap(phase => framesOf(phase, rows));
  keepOldRounds(frames);
  run.supersteps = withoutIdleSteps(frames);
  nameFrames(run.supersteps);
  run.frames = stepsOf(run, new Set());
  return run;
}

// The rows that exist when a frame ends.
function rowsAt(run, index) {
  const rows = new Map();
  for (const frame of run.frames.slice(0, index + 1)) applyChanges(rows, frame);
  return [...rows.values()].sort((a, b) => byName(a.table, b.table) || byName(a.values, b.values));
}
