#let d = json("content.json")
#let ink = rgb("#27404e")
#set document(title: "Calculation sheet: " + d.title)
#set text(size: 9.5pt, lang: "en", region: "gb")
#set page(
  paper: "a4",
  margin: (x: 2cm, y: 2cm),
  footer: context text(8pt, fill: ink)[#d.stamp #h(1fr) Page #counter(page).display("1 of 1", both: true)],
)
#set heading(numbering: "1")
#show heading: set text(11.5pt, fill: ink)
#show heading: set block(above: 1.3em, below: 0.6em)
#set table(stroke: (x, y) => (bottom: 0.4pt + luma(200)), inset: (x: 4pt, y: 3.5pt))
#show table: set text(8.5pt)
// A long name or hash may break anywhere, and never runs out of its cell.
#show regex("[^\s]{70,}"): word => word.text.clusters().join(sym.zws)
#let fills = (passed: rgb("#e2f3ec"), caution: rgb("#fdf1d6"), failed: rgb("#fbe6e4"))

#text(12pt, fill: ink)[Calculation sheet] \
#text(19pt, weight: "bold", fill: ink, d.title)

#block(width: 100%, inset: 9pt, fill: fills.at(d.tone), strong(d.verdict))
#table(columns: (8em, 1fr), ..d.facts.map(row => (strong(row.at(0)), row.at(1))).flatten())

#for part in d.parts [
  = #part.title
  #for rows in part.tables {
    table(
      columns: (auto,) * (rows.at(0).len() - 1) + (1fr,),
      table.header(..rows.at(0).map(name => table.cell(fill: luma(235), strong(name)))),
      ..rows.slice(1).flatten().map(cell => table.cell(breakable: false, cell)),
    )
  }
  #for words in part.paragraphs { par(words) }
  #for (name, caption) in part.figures {
    block(breakable: false)[#align(center, image(name, width: 92%)) #text(8pt, fill: luma(80), caption)]
  }
]

#v(1.2em)
#block(breakable: false, table(
  columns: (8em, 1fr, 1fr, 8em), inset: (x: 4pt, y: 9pt),
  [], [*Name*], [*Signature*], [*Date*], [*Prepared by*], [], [], [], [*Checked by*], [], [], [],
))
