// Evaluated in a loaded report: returns its text, its plots and what is wrong with its layout.
(() => {
  const faults = [];
  const quote = (node) => JSON.stringify(node.textContent.trim().slice(0, 50));

  const known = new Set(("html head meta title style body header main footer h1 h2 h3 h4 p div dl " +
    "dt dd ul li strong pre span table thead tbody tr th td figure svg g path text " +
    "tspan").split(" "));
  for (const element of document.querySelectorAll("*")) {
    if (!known.has(element.localName)) faults.push(`an element <${element.localName}>`);
    for (const { name, value } of element.attributes) {
      if (/^on|href|^src|^style$/.test(name)) faults.push(`an attribute ${name}`);
      if (name !== "aria-label" && /nan|inf/i.test(value)) faults.push(`${name} is not finite`);
    }
  }

  // One box for each line of text, less the blank that a font keeps above and below its letters.
  const lines = [];
  const add = (node, box, holder) => {
    const upright = node.nodeType === Node.ELEMENT_NODE && node.hasAttribute("transform");
    const dx = upright ? 0.12 * box.width : 0.5;
    const dy = upright ? 0.5 : 0.12 * box.height;
    const line = { node, left: box.left + dx, right: box.right - dx,
                   top: box.top + dy, bottom: box.bottom - dy };
    const room = holder.getBoundingClientRect();
    if (line.left < Math.max(room.left, 0) - 0.5 || line.top < room.top - 0.5 ||
        line.right > Math.min(room.right, innerWidth) + 0.5 || line.bottom > room.bottom + 0.5) {
      faults.push(`${quote(node)} overflows or is clipped`);
    }
    lines.push(line);
  };
  for (const text of document.querySelectorAll("svg text")) {
    add(text, text.getBoundingClientRect(), text.ownerSVGElement);
  }
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (!node.data.trim() || node.parentElement.closest("svg")) continue;
    range.selectNode(node);
    // Spaces hang beyond the end of a preformatted line, but stay within its padding.
    for (const box of range.getClientRects()) add(node, box, node.parentElement);
  }
  lines.sort((a, b) => a.top - b.top);
  lines.forEach((a, i) => {
    for (let k = i + 1; k < lines.length && lines[k].top < a.bottom; k++) {
      const b = lines[k];
      if (a.node !== b.node && a.left < b.right && b.left < a.right) {
        faults.push(`${quote(a.node)} overlaps ${quote(b.node)}`);
      }
    }
  });
  for (const holder of [document.documentElement, ...document.querySelectorAll(".table")]) {
    if (holder.scrollWidth > holder.clientWidth + 1) faults.push(`${quote(holder)} is too wide`);
  }

  const text = (selector) => [...document.querySelectorAll(selector)].map(
    (element) => (element.innerText ?? element.textContent).replaceAll("\u00a0", " "));
  // A bar plot draws its axis, then its frame, and then the names and values of its bars.
  const besideBars = "svg:has(> g.data) > text + path ~ text";
  return {
    faults,
    height: document.documentElement.scrollHeight,
    text: text("body")[0],
    headlines: text(".headlines .value"),
    warnings: text(".warnings li"),
    // The numbers on axes are left out: one of them would match almost any figure.
    results: text("header, .headlines, main p, main td, .legend li, " + besideBars).join("\n"),
    command: text("footer pre")[0],
    plots: [...document.querySelectorAll("figure")].map((figure) => ({
      title: figure.querySelector("h4").innerText,
      shapes: figure.querySelectorAll(".data path").length,
    })),
  };
})()
