// Keeps each editable table (see ui/grid.py) in step with the lists or the matrix that it shows.
"use strict";

fishdash.grids = (() => {
  const ROW_PX = 28;
  const handled = {};
  const filled = {};
  const mounted = new Set();
  let rowNames = {};

  const frame = (key) => document.getElementById(`${key}-grid`);
  const at = (scenario, path) => path.reduce((part, key) => part?.[key], scenario);
  const titled = (text) => text[0].toUpperCase() + text.slice(1);

  // A table's rows and columns as they are now. A column's `cell` gives a row's path.
  function describe(key, scenario = fishdash.draft.state().now) {
    const table = fishdash.settings.grids[key].props.dashGridOptions.context;
    if (table.sheet) return describeSheet(table, rowNames[key] ?? { rows: [], columns: [] }, scenario);
    const places = (table.columns?.map(({ place }) => place) ?? [table.matrix]).map(fishdash.draft.path);
    const count = at(scenario, places[0])?.length ?? 0;
    const names = rowNames[key] ?? (table.names && at(scenario, table.names.split(".")));
    const name = (index) => names?.[index] || `${table.matrix ? `${titled(table.item)} ` : ""}${index + table.first}`;
    const columns =
      table.columns?.map((column, k) => ({ ...column, field: places[k].at(-1), cell: (row) => [...places[k], row] })) ??
      Array.from({ length: count }, (_, k) => ({ field: `c${k}`, label: name(k), cell: (row) => [...places[0], row, k] }));
    return { ...table, places, count, columns, name, named: Boolean(table.matrix || names?.some((each) => each.length > 6)) };
  }

  // One number fills its only cell, and a list its only row or column.
  function describeSheet(table, names, scenario) {
    const place = fishdash.draft.path(table.sheet);
    const value = at(scenario, place);
    const inner = (row, k) => (Array.isArray(value?.[0]) ? [row, k] : Array.isArray(value) ? [row + k] : []);
    const columns = names.columns.map((label, k) => ({ field: `c${k}`, label, cell: (row) => [...place, ...inner(row, k)] }));
    return { ...table, places: [place], count: names.rows.length, columns, name: (index) => names.rows[index] };
  }

  function fill(key) {
    if (!window.dash_ag_grid) return fishdash.load("grid-library").then(fishdash.grids.refresh);
    const { now } = fishdash.draft.state();
    const { columns, count, name, named, item, rest, matrix, places } = describe(key);
    // Drafts share their unchanged parts, so a large matrix is rewritten only when it changes.
    const names = Array.from({ length: count }, (_, index) => name(index));
    const sources = [...places.map((path) => at(now, path)), now.units, `${names} ${columns.map(({ label }) => label)}`, fishdash.live.problemKey()];
    if (filled[key]?.every((source, k) => source === sources[k])) return;
    filled[key] = sources;

    const rowData = names.map((index, id) => {
      const row = { id: String(id), index, problems: {}, fixed: rest ? `c${id}` : "" };
      for (const { field, cell, dimension } of columns) {
        row[field] = field === row.fixed ? "the rest" : fishdash.writeNumber(at(now, cell(id)), dimension);
        if (fishdash.live.isStale()) row.problems[field] = fishdash.live.problemAt(cell(id));
      }
      return row;
    });
    const singleClickEdit = matchMedia("(pointer: coarse)").matches;
    const columnDefs = [
      { field: "index", headerName: matrix ? "To ↓  From →" : titled(item), editable: false, pinned: "left", flex: 0, width: named ? 112 : 64 },
      ...columns.map(({ field, label, help, dimension }) => {
        const [unit] = fishdash.unit(dimension);
        const headerName = unit ? `${label} (${unit})` : label;
        return { field, headerName, headerTooltip: help, singleClickEdit, minWidth: places.length > 1 ? 84 : 92 };
      }),
    ];
    frame(key).style.setProperty("--rows-height", `${ROW_PX * count + 62}px`);
    if (!mounted.has(key)) {
      mounted.add(key);
      const grid = fishdash.settings.grids[key];
      const children = { ...grid, props: { ...grid.props, columnDefs, rowData } };
      return dash_clientside.set_props(`${key}-grid`, { children });
    }
    fishdash.show({ grid: key }, { columnDefs });
    dash_clientside.set_props({ grid: key }, { rowData });
  }

  // A value for a new row after `index`: halfway to the next, or going on from the last.
  function between(list, index, rising) {
    const [before, here, next] = [list[index - 1], list[index], list[index + 1]];
    const value = next !== undefined ? (here + next) / 2 : rising ? 2 * here - before : here;
    return typeof value === "number" && isFinite(value) ? Number(value.toPrecision(10)) : here;
  }

  // A copy of the scenario with a row added after `index`, or with that row removed.
  function resized(scenario, { places, rows, matrix }, index, adding) {
    const splice = (list, added) => [...list.slice(0, index), ...(adding ? [list[index], added] : []), ...list.slice(index + 1)];
    function blank(list) {
      if (!Array.isArray(list[0])) return splice(list, typeof list[0] === "string" ? "" : 0);
      return splice(list, list[0].map(() => 0)).map((row) => splice(row, 0));
    }
    const result = JSON.parse(JSON.stringify(scenario), (key, value) => {
      if (!Array.isArray(value)) return value;
      if (rows.copied.includes(key)) return splice(value, Array.isArray(value[index]) ? value[index].map(() => 0) : value[index]);
      return rows.linked.includes(key) ? blank(value) : value;
    });
    for (const path of places) {
      const [list, key] = [at(scenario, path), path.at(-1)];
      const plain = matrix || typeof list[0] === "string";
      at(result, path.slice(0, -1))[key] = plain ? blank(list) : splice(list, between(list, index, key === rows.rising));
    }
    for (const key of rows.drops) result[key] = null;
    return result;
  }

  async function resize(key, adding) {
    await fishdash.load("grid-library");
    const grid = await dash_ag_grid.getApiAsync({ grid: key });
    const table = describe(key);
    const { count, rows, item, first } = table;
    const index = Math.min(grid.getFocusedCell()?.rowIndex ?? count, count - 1);
    const keepsFirst = rows.main && first === 0 && index === 0;
    const refusal = adding
      ? count >= rows.most && `The most allowed is ${rows.most}.`
      : (count <= rows.fewest && `The fewest allowed is ${rows.fewest}.`) || (keepsFirst && `The first ${item} always stays.`);
    if (refusal) return fishdash.notify("action", `Cannot ${adding ? "add" : "remove"} that`, [refusal], true);
    fishdash.draft.update(resized(fishdash.draft.state().now, table, index, adding));
    setTimeout(() => grid.ensureIndexVisible(Math.min(index + 1, grid.getDisplayedRowCount() - 1)), 100);
  }

  fishdash.actions["add-row"] = ({ grid }) => resize(grid, true);
  fishdash.actions["remove-row"] = ({ grid }) => resize(grid, false);

  const read = ({ text, dimension }, value) => (text ? String(value ?? "") : fishdash.readNumber(value, dimension));

  dash_clientside.fishdash.cells = () => {
    for (const { id, value: edits } of dash_clientside.callback_context.inputs_list[0]) {
      if (!edits || handled[id.grid] === edits) continue;
      handled[id.grid] = edits;
      delete filled[id.grid];
      const { columns } = describe(id.grid);
      for (const { colId, rowIndex, value } of edits) {
        const column = columns.find(({ field }) => field === colId);
        fishdash.draft.set(column.cell(rowIndex), read(column, value));
      }
    }
  };

  // The grid has no paste of its own, and an open editor would run a block into one number.
  document.addEventListener("paste", (event) => {
    const key = document.activeElement.closest(".grid-frame")?.dataset.grid;
    const text = event.clipboardData.getData("text/plain");
    const typing = document.activeElement.matches("input");
    if (!key || !text.trim() || (typing && !/[\t\n\r]/.test(text.trim()))) return;
    event.preventDefault();
    const grid = dash_ag_grid.getApi({ grid: key });
    const cell = grid.getFocusedCell();
    grid.stopEditing(true);
    const { columns, rows, count, matrix, gaps } = describe(key);
    const [row, column] = [cell.rowIndex, columns.findIndex(({ field }) => field === cell.column.getColId())];
    const room = [(matrix ? count : (rows?.most ?? count)) - row, columns.length - column];
    const decimal = (0.5).toLocaleString()[1];
    fishdash.live.request({ paste: text, decimal, room, gaps, main: rows?.main || gaps, part: key, row, column });
  });

  return {
    start() {
      const watcher = new IntersectionObserver(fishdash.grids.refresh);
      for (const key in fishdash.settings.grids) watcher.observe(frame(key));
      document.addEventListener("toggle", fishdash.grids.refresh, true);
    },

    // A grid is made, and its library loaded, only once it is shown.
    refresh() {
      for (const key in fishdash.settings.grids) {
        if (frame(key).offsetParent && !frame(key).closest("details:not([open])")) fill(key);
      }
    },

    // Names for the rows of some grids, where the scenario does not hold them.
    nameRows: (names) => (rowNames = names),

    // Put a block of numbers where it was pasted. At column −1, its first column is the index.
    place(block, { part, row, column }) {
      const table = describe(part);
      let scenario = structuredClone(fishdash.draft.state().now);
      for (let last = table.count - 1; last < row + block.length - 1; last++) scenario = resized(scenario, table, last, true);
      block.forEach((values, down) =>
        values.forEach((value, across) => {
          const target = table.columns[column + across];
          const path = target?.cell(row + down);
          if (path) at(scenario, path.slice(0, -1))[path.at(-1)] = read(target, value);
        }),
      );
      fishdash.draft.update(scenario);
    },
  };
})();
