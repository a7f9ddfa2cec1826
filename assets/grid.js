// Keeps each editable table (see ui/grid.py) in step with the lists that are its columns.
"use strict";

fishdash.grids = (() => {
  const HIDDEN_DELAY_MS = 150;
  const handled = {};
  let timer;

  const api = (key) => dash_ag_grid.getApiAsync({ grid: key });
  const propsOf = (key) => dash_component_api.getLayout({ grid: key }).props;

  function describe(key) {
    const { columnDefs, dashGridOptions } = propsOf(key);
    const columns = columnDefs.slice(1).map(({ field, context }) => {
      const path = fishdash.draft.path(context.path);
      return { ...context, field, path, list: fishdash.draft.get(path) ?? [] };
    });
    return { columns, count: columns[0].list.length, ...dashGridOptions.context };
  }

  function fill(key) {
    const { columns } = describe(key);
    const rowData = columns[0].list.map((_, index) => {
      const row = { index: String(index), problems: {} };
      for (const { field, path, list, dimension } of columns) {
        row[field] = fishdash.writeNumber(list[index], dimension);
        row.problems[field] = fishdash.live.problemAt([...path, index]);
      }
      return row;
    });
    const columnDefs = propsOf(key).columnDefs.map((column) => {
      const [unit] = fishdash.unit(column.context?.dimension);
      const tapped = { singleClickEdit: matchMedia("(pointer: coarse)").matches };
      return { ...column, ...tapped, ...(unit && { headerName: `${column.context.label} (${unit})` }) };
    });
    fishdash.show({ grid: key }, { rowData, columnDefs });
  }

  // A value for a new row after `index`: halfway to the next, or going on from the last.
  function between(list, index, rising) {
    const [before, here, next] = [list[index - 1], list[index], list[index + 1]];
    const value = next !== undefined ? (here + next) / 2 : rising ? 2 * here - before : here;
    return typeof value === "number" && isFinite(value) ? Number(value.toPrecision(10)) : here;
  }

  // The scenario with a row added after `index`, or with that row removed.
  function resized(scenario, { columns, rows }, index, adding) {
    const splice = (list, added) => [...list.slice(0, index), ...(adding ? [list[index], added] : []), ...list.slice(index + 1)];
    const result = JSON.parse(JSON.stringify(scenario), (key, value) =>
      rows.linked.includes(key) && Array.isArray(value) ? splice(value, 0) : value,
    );
    for (const { field } of columns) {
      result[field] = splice(scenario[field], between(scenario[field], index, field === rows.rising));
    }
    return result;
  }

  async function resize(key, adding) {
    const grid = await api(key);
    const table = describe(key);
    const { count, rows, item } = table;
    const index = Math.min(grid.getFocusedCell()?.rowIndex ?? count, count - 1);
    const refusal = adding
      ? count >= rows.most && `The most allowed is ${rows.most}.`
      : (count <= rows.fewest && `The fewest allowed is ${rows.fewest}.`) || (index === 0 && `The first ${item} always stays.`);
    if (refusal) return fishdash.notify("action", `Cannot ${adding ? "add" : "remove"} a ${item}`, [refusal], true);
    fishdash.dismiss("action");
    fishdash.draft.update(resized(fishdash.draft.state().now, table, index, adding));
    setTimeout(() => grid.ensureIndexVisible(Math.min(index + 1, grid.getDisplayedRowCount() - 1)), 100);
  }

  fishdash.actions["add-row"] = ({ grid }) => resize(grid, true);
  fishdash.actions["remove-row"] = ({ grid }) => resize(grid, false);

  dash_clientside.fishdash.cells = () => {
    for (const { id, value: edits } of dash_clientside.callback_context.inputs_list[0]) {
      if (!edits || handled[id.grid] === edits) continue;
      handled[id.grid] = edits;
      delete fishdash.known(id).rowData;
      const { columns } = describe(id.grid);
      for (const { colId, rowIndex, value } of edits) {
        const { path, dimension } = columns.find((column) => column.field === colId);
        fishdash.draft.set([...path, rowIndex], fishdash.readNumber(value, dimension));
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
    const { columns, rows } = describe(key);
    const column = columns.findIndex(({ field }) => field === cell.column.getColId());
    const decimal = (0.5).toLocaleString()[1];
    fishdash.live.request({ paste: text, decimal, main: Boolean(rows), grid: key, row: cell.rowIndex, column });
  });

  return {
    // A hidden grid waits for a pause.
    refresh() {
      const { grids } = fishdash.settings;
      for (const key of grids) if (document.getElementById(`${key}-grid`)?.checkVisibility()) fill(key);
      clearTimeout(timer);
      timer = setTimeout(() => grids.forEach(fill), HIDDEN_DELAY_MS);
    },

    // Put a block of numbers where it was pasted. At column −1, its first column is the index.
    place(block, { grid, row, column }) {
      const table = describe(grid);
      const { columns, count, rows } = table;
      const room = [(rows?.most ?? count) - row, columns.length - column];
      if (block.length > room[0] || block[0].length > room[1]) {
        const sizes = `It is ${block.length} rows by ${block[0].length} columns, and from that cell there is room for ${room.join(" by ")}.`;
        return fishdash.notify("action", "Could not paste that", [sizes, "Your work is unchanged."], true);
      }
      let scenario = structuredClone(fishdash.draft.state().now);
      for (let last = count - 1; last < row + block.length - 1; last++) scenario = resized(scenario, table, last, true);
      block.forEach((values, down) =>
        values.forEach((value, across) => {
          if (column + across < 0) return;
          const { path, dimension } = columns[column + across];
          path.reduce((part, key) => part[key], scenario)[row + down] = fishdash.readNumber(value, dimension);
        }),
      );
      fishdash.draft.update(scenario);
    },
  };
})();
