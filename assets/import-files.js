// The files of an upload: which of those chosen are sent, and how each is packed for the journey.
"use strict";

fishdash.importFiles = (() => {
  // A file this large is deflated for its journey, and its reading shows progress.
  const LARGE_BYTES = 300_000;

  /**
   * Of a folder, the smallest files that may be tables are taken, up to the limits.
   * @param {File[]} files
   * @returns {ImportChosen}
   */
  function fromFolder(files) {
    const { noTable, mostFiles, largestTable } = fishdash.settings;
    const path = (/** @type {File} */ file) => file.webkitRelativePath.split("/");
    const tables = files.filter((file) => path(file).length === 2 && !new RegExp(noTable, "i").test(file.name));
    let room = largestTable;
    const taken = new Set(tables.sort((a, b) => a.size - b.size).slice(0, mostFiles).filter(({ size }) => (room -= size) >= 0));
    const unopened = [...new Set(files.filter((file) => !taken.has(file)).map((file) => path(file)[1]))].sort();
    return { files: [...taken].sort((a, b) => a.name.localeCompare(b.name)), unopened, name: path(files[0])[0] };
  }

  /**
   * @param {File[]} files
   * @returns {ImportChosen}
   */
  const loose = (files) => ({ files, unopened: [], name: files.length > 1 ? `${files.length} files` : files[0].name });

  /**
   * @param {File} file
   * @returns {Promise<Message>}
   */
  async function packed(file) {
    const deflated = file.size > LARGE_BYTES && "CompressionStream" in window;
    const content = deflated ? await new Response(file.stream().pipeThrough(new CompressionStream("deflate"))).blob() : file;
    return { ...(await fishdash.share.inBase64(new File([content], file.name), Infinity)), deflated };
  }

  return { LARGE_BYTES, fromFolder, loose, packed };
})();
