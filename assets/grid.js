// Keeps each editable table (see ui/grid.py) in step with the lists that are its columns.
"use strict";

fishdash.grids = (() => {
  const handled = {};

  function describe(key) {
    const { columnDefs, dashGridOptions } = dash_component_api.getLayout({ grid: key }).props;
    const fields = columnDefs.slice(1).map((column) => column.field);
    const lists = fields.map((field) => fishdash.draft.get([field]));
    return { fields, lists, count: lists[0].length, ...dashGridOptions.context };
  }

  function rowsOf(key) {
    const { fields, lists } = describe(key);
    return lists[0].map((_, index) => {
      const row = { index: String(index), problems: {} };
      fields.forEach((field, k) => {
        row[field] = lists[k][index];
        row.problems[field] = fishdash.live.problemAt([field, index]);
      });
      return row;
    });
  }

  const api = (key) => dash_ag_grid.getApiAsync({ grid: key });

  async function pickedRow(key) {
    const last = describe(key).count - 1;
    return Math.min((await api(key)).getFocusedCell()?.rowIndex ?? last, last);
  }

  // A value for a new row after `index`: halfway to the next, or going on from the last.
  function between(list, index, rising) {
    const [before, here, next] = [list[index - 1], list[index], list[index + 1]];
    const value = next !== undefined ? (here + next) / 2 : rising ? 2 * here - before : here;
    return typeof value === "number" && isFinite(value) ? Number(value.toPrecision(10)) : here;
  }

  async function resize(key, change) {
    const { fields, lists, count, rows, item, rising } = describe(key);
    if (count + change < rows[0] || count + change > rows[1]) {
      const limit = change > 0 ? `most allowed is ${rows[1]}` : `fewest allowed is ${rows[0]}`;
      return fishdash.notify("rows", `Cannot ${change > 0 ? "add" : "remove"} a ${item}`, [`The ${limit}.`], true);
    }
    const index = await pickedRow(key);
    const resized = lists.map((list, k) => {
      const here = change > 0 ? [list[index], between(list, index, fields[k] === rising)] : [];
      return [fields[k], [...list.slice(0, index), ...here, ...list.slice(index + 1)]];
    });
    fishdash.dismiss("rows");
    fishdash.draft.update(Object.fromEntries(resized));
    const grid = await api(key);
    setTimeout(() => grid.ensureIndexVisible(Math.min(index + 1, grid.getDisplayedRowCount() - 1)), 100);
  }

  fishdash.actions["add-row"] = ({ grid }) => resize(grid, 1);
  fishdash.actions["remove-row"] = ({ grid }) => resize(grid, -1);

  dash_clientside.fishdash.cells = () => {
    const inputs = dash_clientside.callback_context.inputs_list[0];
    for (const { id, value: edits } of inputs) {
      if (!edits || handled[id.grid] === edits) continue;
      handled[id.grid] = edits;
      delete fishdash.known(id).rowData;
      for (const { colId, rowIndex, value } of edits) {
        fishdash.draft.set([colId, rowIndex], fishdash.readNumber(value));
      }
    }
  };

  return {
    // A hidden grid waits until it is shown.
    refresh() {
      for (const key of fishdash.settings.grids) {
        if (!document.getElementById(`${key}-grid`)?.offsetParent) continue;
        fishdash.show({ grid: key }, { rowData: rowsOf(key) });
      }
    },
  };
})();
