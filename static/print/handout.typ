// A task sheet or a key.

#import "markup.typ": around, find, fitted, ruled, whole
#import "markup.typ"

#let small = text.with(size: 9pt, weight: "regular")

#let data(element, draw) = {
  set text(size: 9.5pt)
  let caption = find(element, "caption")
  if caption != none { block(sticky: true, above: 3mm, below: 1mm, strong(draw(caption.parts))) }
  let is-form = "entries" in element.classes
  block(above: 1.5mm, below: 3mm, ruled(
    element,
    draw,
    head: it => text(size: 8.5pt, strong(it)),
    align: center + horizon,
    inset: (_, y) => (x: 1mm, y: if is-form and y > 0 { 1.5mm } else { 0.6mm }),
  ))
}

#let rules = markup.rules + (
  h1: around(it => align(center, heading(level: 1, outlined: false, it))),
  h2: around(heading.with(level: 2)),
  h3: around(it => block(sticky: true, below: 1mm, strong(it))),
  small: around(small),
  "p.small": around(it => block(sticky: true, spacing: 1mm, small(it))),
  "p.centre": around(it => align(center, small(it))),
  ".running": (..) => none,
  ".addressee": around(block.with(width: 100%, stroke: (y: 0.5pt), inset: (y: 1.5mm), below: 2.5mm)),
  "table.givens": (element, draw) => block(below: 3mm, text(size: 10pt, ruled(
    element,
    draw,
    columns: (1fr, auto),
    align: (left, right),
    stroke: (x: none, top: none, bottom: 0.3pt + gray),
    inset: (x: 0pt, y: 0.65mm),
  ))),
  "table.data": data,
  "table.work": (element, draw) => grid(
    columns: (1fr, 56mm),
    align: (left + horizon, right + horizon),
    ..element.parts.first().parts.map(cell => draw(cell.parts)),
  ),
  ".step": (element, draw) => block(
    width: 100%,
    above: 3mm,
    breakable: "table-step" in element.classes,
    draw(element.parts),
  ),
  ".with-drawing": around(it => block(above: 3mm, layout(page => {
    block(width: 100%, breakable: measure(it, width: page.width).height > 260mm, it)
  }))),
  ".methods": (element, draw) => {
    let shown = element.parts.filter(part => type(part) != str)
    block(spacing: 1.5mm, sticky: shown.all(part => part.tag == "span"), {
      set par(leading: 0.6em)
      // Each stays whole on its line, unless it is longer than one.
      shown.map(part => box(draw(part.parts))).join(h(7mm, weak: true) + sym.zws)
    })
  },
  ".gap": (..) => box(width: 26mm, height: 5mm, stroke: (bottom: 0.5pt)),
  ".option": around(it => box(h(3mm) + box(width: 3mm, height: 3mm, stroke: 0.5pt) + h(1mm) + it)),
  ".lines": (..) => block(width: 100%, height: 42mm, stroke: 0.5pt + gray),
  figure: (element, draw) => figure(
    fitted(find(element, "svg"), 154mm, 215mm),
    numbering: none,
    gap: 1mm,
    caption: small(draw(find(element, "figcaption").parts)),
  ),
)
#let draw = markup.draw.with(rules)

#show: markup.set-up.with(11pt)
#show heading.where(level: 1): set text(size: 14pt)
#show heading.where(level: 2): set text(size: 12pt)
#show heading: set block(above: 4mm, below: 2.5mm)
#set page(
  margin: (top: 14mm, right: 15mm, bottom: 17mm, left: 20mm),
  footer: text(size: 8.5pt, grid(
    columns: (1fr, auto),
    column-gutter: 4mm,
    draw(find(whole, "running").parts),
    context counter(page).display("1 / 1", both: true),
  )),
)
#draw(whole)
