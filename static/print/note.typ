// The explanatory note: a title page, then sheets in the frame and title blocks of a text document.

#import "markup.typ": around, find, fitted, picture, ruled, whole
#import "markup.typ"

#let indent = 12.5mm
#let (tables, figures, formulas) = ("table", "figure", "formula").map(name => counter("note-" + name))
#let numbered(counted) = counted.step() + context counted.display()
#let centred(body) = block(width: 100%, breakable: false, spacing: 2.5mm, align(center, body))
#let kept-with-next(title) = block(width: 100%, sticky: true, above: 6mm, below: 3.5mm, title)

#let table-rule(element, draw) = {
  let is(name) = name in element.classes
  set text(size: if is("dense") { 9pt } else if is("marks") { 10pt } else { 11pt })
  block(above: 1.5mm, below: 4mm, ruled(
    element,
    draw,
    align: if is("centre") or is("results") { center + horizon } else { left + horizon },
    last: [#metadata(none)<table-end>],
  ))
}

#let rules = markup.rules + (
  h1: (element, draw) => {
    let plain = "unnumbered" in element.classes
    let title = heading(level: 1, numbering: if plain { none } else { "1.1" }, draw(element.parts))
    show heading: upper
    kept-with-next(if plain { align(center, title) } else { pad(left: indent, title) })
  },
  h2: around(it => kept-with-next(pad(left: indent, heading(level: 2, numbering: "1.1", it)))),
  p: around(par.with(first-line-indent: (amount: indent, all: true))),
  ".lead": around(it => block(sticky: true, h(indent) + it)),
  ".prose": around(pad.with(left: indent)),
  ".step": around(block.with(width: 100%, breakable: false, below: 4mm)),
  ".numbered": around(it => block(spacing: 2.5mm, breakable: false, grid(
    columns: (12mm, 1fr, 12mm),
    align: (left, center, right + horizon),
    [], it, [(#numbered(formulas))],
  ))),
  ".worked": around(it => centred({ set strong(delta: 0); it })),
  ".caption": around(it => block(sticky: true, above: 4mm, h(indent) + it)),
  ".table-number": (..) => [#numbered(tables)#metadata(none)<table-start>],
  ".figure-number": (..) => numbered(figures),
  table: table-rule,
  figure: (element, draw) => block(width: 100%, spacing: 4mm, figure(
    fitted(find(element, "svg"), 174mm, 150mm),
    numbering: none,
    caption: draw(find(element, "figcaption").parts),
  )),
  ".lines": (..) => block(breakable: false, for _ in range(10) {
    block(width: 100%, height: 8mm, spacing: 0pt, stroke: (bottom: 0.15mm))
  }),
  ".appendix": (element, draw) => {
    let (title, form) = element.parts
    pagebreak(weak: true)
    align(center, heading(level: 1, draw(title.parts)))
    align(center, box(stroke: 0.2mm, image(bytes(form.pdf), format: "pdf", alt: form.attrs.aria-label)))
  },
)
#let draw = markup.draw.with(rules)
#let stamp = find(whole, "stamp")
#let said(name, within: stamp) = markup.draw(markup.rules, find(within, name).parts)

// The title blocks: 185 × 40 mm on the first sheet, and 185 × 15 mm on the others.
#let (thin, thick) = (0.2mm, 0.5mm)
#let fit(body) = box(width: 100%, height: 100%, clip: true, align(horizon, body))
#let signatures(..signed) = grid(
  columns: (7mm, 10mm, 23mm, 15mm, 10mm),
  rows: 5mm,
  stroke: (_, y) => (x: thick, bottom: if y in (1, 2) { thick } else { thin }),
  ..([],) * 10,
  ..find(stamp, "heads").parts.map(part => fit(draw(part))),
  ..signed.pos().map(((role, name, date)) => (
    grid.cell(colspan: 2, align: left, inset: (left: 0.5mm), fit(role)),
    grid.cell(align: left, inset: (left: 0.5mm), fit(name)),
    [],
    fit(text(size: 7pt, date)),
  )).flatten(),
)
#let designation = grid.cell(text(size: 16pt, said("designation")))
#let page-number = context counter(page).display()
#let first-block = grid(
  columns: (65mm, 70mm, 50mm),
  rows: (15mm, 10mm, 15mm),
  grid.cell(rowspan: 3, signatures(..stamp.parts.filter(part => "signed" in part.classes).map(row => row.parts.map(draw)))),
  grid.cell(colspan: 2, designation.body),
  grid.cell(rowspan: 2, inset: 2mm, text(size: 11pt, said("name"))),
  grid(
    columns: (15mm, 15mm, 20mm),
    rows: 5mm,
    ..find(stamp, "sheets").parts.map(draw),
    page-number,
    context counter(page).final().first(),
  ),
  text(size: 11pt, said("group")),
)
#let next-block = grid(
  columns: (65mm, 110mm, 10mm),
  rows: (7mm, 8mm),
  grid.cell(rowspan: 2, signatures()),
  grid.cell(rowspan: 2, designation.body),
  grid.cell(rowspan: 2, grid(columns: 10mm, rows: (7mm, 8mm), said("sheet"), text(size: 10pt, page-number))),
)

#let continued = context {
  let here = here().page()
  for (number, (start, end)) in query(<table-start>).zip(query(<table-end>)).enumerate(start: 1) {
    if start.location().page() < here and here <= end.location().page() [#said("continued") #number]
  }
}

#let frame(title-block) = {
  place(top + left, dx: 20mm, dy: 5mm, rect(width: 185mm, height: 287mm, stroke: thick))
  place(top + left, dx: 25mm + indent, dy: 9mm, continued)
  place(bottom + left, dx: 20mm, dy: -5mm, {
    set text(size: 8pt, style: "italic")
    set grid(stroke: thick, align: center + horizon)
    title-block
  })
}
#let margin(bottom) = (top: 15mm, left: 25.5mm, right: 10.5mm, bottom: bottom)

#show: markup.set-up.with(13pt)
#show heading: set block(above: 6mm, below: 3.5mm)
#show heading.where(level: 1): set text(size: 14pt)
#show heading.where(level: 2): set text(size: 13pt)

#page(margin: margin(13mm), background: frame(none), {
  let title = find(whole, "title-page")
  let at(down, body) = place(top + center, dy: down, block(width: 100%, body))
  let plain = markup.draw.with(markup.rules + (
    ".institution": around(it => par(upper(it))),
    ".kind": around(it => par(text(size: 20pt, tracking: 0.4mm, strong(upper(it))))),
    ".theme": around(it => pad(x: 10mm, top: 3mm, text(size: 16pt, strong(it)))),
    svg: (svg, _) => picture(svg, width: 26mm),
  ))
  set par(spacing: 4.5mm)
  set block(spacing: 4.5mm)
  at(0mm, plain(find(title, "header")))
  at(72mm, plain(find(title, "subject")))
  place(top + left, dx: 72mm, dy: 168mm, grid(
    columns: (30mm, 70mm),
    row-gutter: 3.5mm,
    ..find(title, "people").parts.map(row => row.parts.map(cell => plain(cell.parts))).flatten(),
  ))
  place(top + left, dx: 4mm, dy: 222mm, block(width: 38mm, align(center, text(size: 10pt, plain(find(title, "code").parts)))))
  place(bottom + center, plain(find(title, "year").parts))
})

#page(margin: margin(53mm), background: frame(first-block), {
  align(center, text(size: 15pt, strong(upper(said("contents", within: whole)))))
  v(4mm)
  set outline.entry(fill: repeat[.])
  show outline.entry: set block(spacing: 3.5mm)
  show linebreak: [. ]
  outline(title: none, indent: 6mm)
})

#set page(margin: margin(28mm), background: frame(next-block))
#draw(find(whole, "text"))
#draw(find(whole, "appendix"))
