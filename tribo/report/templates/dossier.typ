#let d = json("content.json")
#let ink = rgb("#27404e")
#set document(title: "Verification dossier: " + d.title)
#set text(size: 10pt, lang: "en", region: "gb")
#set page(
  paper: "a4",
  margin: (x: 2cm, y: 2.2cm),
  header: context if counter(page).get().first() > 1 {
    text(8pt, fill: ink)[Verification dossier: #d.title #h(1fr) #if d.signed [Signed off] else [*Not signed off*]]
  },
  footer: context text(8pt, fill: ink)[
    Run record #raw(d.run.slice(0, 16)) #h(1fr) Page #counter(page).display("1 of 1", both: true)
  ],
)
#set heading(numbering: "1.1")
#show heading: set text(fill: ink)
#show heading: set block(above: 1.4em, below: 0.7em)
#show heading.where(level: 2): set text(10.5pt)
#set table(stroke: (x, y) => (bottom: 0.4pt + luma(200)), inset: (x: 4pt, y: 3.5pt))
#show table: set text(8.5pt)

// A long name may break after an underscore or a slash, and never runs out of its cell.
#show table.cell: cell => {
  show regex("[^\s]{34,}"): word => word.text.clusters().join(sym.zws)
  cell
}
#let sheet(columns, headings, rows, ..style) = table(
  columns: columns,
  table.header(..headings.map(name => table.cell(fill: luma(235), strong(name)))),
  ..rows.flatten().map(cell => table.cell(breakable: false, cell)),
  ..style,
)
#let facts(rows) = table(columns: (8.5em, 1fr), ..rows.map(row => (strong(row.at(0)), row.at(1))).flatten())

#let fills = (passed: rgb("#e2f3ec"), caution: rgb("#fdf1d6"), incomplete: rgb("#fdf1d6"), failed: rgb("#fbe6e4"))
#let picture(name, ..size) = if name in d.figures {
  align(center, image(name + ".svg", ..size))
  text(8pt, fill: luma(80), d.figures.at(name))
}
#let part(title) = block(above: 1.1em, below: 0.6em, text(11pt, weight: "bold", fill: ink, title))

#text(12pt, fill: ink)[Verification dossier. Solver: #d.solver] \
#text(21pt, weight: "bold", fill: ink, d.title)

#if d.asked != () { facts(d.asked) }

#block(width: 100%, inset: 9pt, fill: if d.signed { fills.at(d.tone) } else { fills.failed }, text(9pt)[
  #if d.signed [
    *Signed off#if d.missing != () [, in part only].* The findings of @findings, and the cautions of @signatures, are acknowledged.
    #for rows in d.approvals { for (name, words) in rows [\ *#name:* #words] }
  ] else if d.tone == "failed" [
    *Not signed off. The run fails.* Do not use this solver for design on this evidence.
  ] else [
    *Not signed off.* No valid sign-off binds this run. This dossier is evidence, not approval.
    #for words in d.why_not [\ #words]
  ]

  #d.outcome.
])

#if d.alarms != () [
  #part[Failures and errors on the unsafe side]
  #text(9pt, list(..d.alarms.map(row => [*#row.at(0):* #row.at(1)])))
]

#part[How far off it is]
#text(9pt)[*May be used for:* #d.use]
#sheet(d.lines.at(0).map(_ => auto), d.lines.at(0), d.lines.slice(1))
#for sentence in d.drawn [#text(9pt, sentence) ]
#picture("errors", width: 85%)

#pagebreak()
#outline(title: none, depth: 1)

= The run

#facts(d.scope)

#if d.missing != () [
  *Missing*
  #list(..d.missing)
]

#sheet((auto, auto, auto), ("expected values", "passed", "compared"), d.counts, align: (left, right, right))

Only a measurement is validation in ASME's sense; the rest is verification, which shows that the equations are solved
right and not that they describe a machine. #if d.measured_on == "" [*No check of this run is against a measurement.*]
Only a _pass_ counts as passed. An _erratum_ is a source shown to be wrong, where the solver meets the corrected value. A
_discrepancy_ is a known disagreement, pinned at its size. _Not-checkable_ means that the source or the solver lacks what
the check needs. Compliance with no standard is claimed.

#let open = d.traces.filter(row => row.at(3) != "met")
#if open != () [
  *Requirements that are not wholly met*
  #sheet((auto, 1fr, auto), ("id", "requirement", "status"), open.map(row => (row.at(0), row.at(1), row.at(3))))
]

= Accuracy

#if d.bias != () [
  == Against measurements
  This rests on #d.measured_on. The range is where about 95 % of measurements on a like machine should fall, from the computed
  value; it is widened for the want of more rigs. The last column is how many of a rig's readings the range from the other rigs holds.
  #sheet((auto, auto, 1fr, auto, auto, 1fr), ("output", "method", "bias", "scatter", "range", "one rig left out"), d.bias)
  #picture("parity", width: 100%)
]
== Worst verified errors
#sheet((auto, 1fr, auto, auto, auto), ("output", "method", "reference solver", "independent values", "other authors"), d.verified, align: (left, left, right, right, right))

= Evidence

Each line is a column of a dataset or a case of a suite. The error shown is the one that is largest beside its tolerance;
a line with none holds bounds or refusals. The run record has every check, with its inputs and the reason for its
tolerance. A _circular_ check tests constants against the numbers that they were recovered from.

#for entry in d.pages [
  == #entry.title
  #block(sticky: true, text(8.5pt)[#raw(entry.name) #h(0.5em) #entry.source])
  #sheet(
    (3.2fr, 1.5fr, 2.2fr, 1.3fr, 1.2fr), ("quantity or case", "expected values", "verdicts", "error", "tolerance"), entry.rows,
    align: (left, left, left, right, right),
  )
]

#if d.excerpt != "" [
  == How its listing was read
  One case, with each number that was taken marked. #text(7.5pt, raw(d.excerpt, block: true))
]

= Findings <findings>

#if d.findings == () [Every check passed.] else [
  Every check that did not pass, grouped by cause, with failures and unsafe errors first. A signer acknowledges each by its id.
  #sheet((4.6em, 10em, 1fr), ("id", "verdict and place", "account"), d.findings.map(row => (
    raw(row.at(0)), [*#row.at(1)* \ #row.at(2)], [#row.at(3) \ #text(fill: luma(80), row.at(4))],
  )))
]
#if d.changes != () [
  == Changes against the baseline
  #sheet((2fr, auto, 2fr), ("check", "change", "detail"), d.changes)
]
#if d.corrections != () [
  == Corrections to the sources
  #sheet((1.4fr, 1.2fr, 1.2fr, 2.6fr), ("where", "printed", "corrected", "evidence"), d.corrections.map(row => (
    [#row.at(1) \ #text(fill: luma(80), row.at(0))], ..row.slice(2),
  )))
]
#if d.inferred != () [
  == Inputs that the sources leave out
  #sheet((1.4fr, 1.2fr, 3.8fr), ("input", "value", "evidence"), d.inferred.map(row => (
    [#row.at(1) \ #text(fill: luma(80), row.at(0))], ..row.slice(2),
  )))
]

= Checked designs

#if d.drawn != () [
  A design is covered only inside the ranges on the first page, and only if the reference solver confirms it.
] else [
  A design is covered only if it is near a checked one, in all of its groups together. A method that is not listed is not covered.
]

#sheet((auto, 1fr), ("input", "checked over"), d.inputs)

Groups that are zero throughout are left out.

#sheet((10em, auto, 1fr), ("method", "designs", "ranges"), d.envelope)
#sheet((auto, 1fr), ("group", "meaning"), d.groups)

= Traceability

== Requirements
#if d.traces == () [The scope takes their place.] else { sheet((auto, 2fr, 2fr, 6em), ("id", "requirement", "checks", "status"), d.traces.map(row => (
  ..row.slice(0, 3), if row.at(3) in ("gap", "failed", "not met") { strong(upper(row.at(3))) } else { row.at(3) },
))) }

== Would the suite notice?
The smallest relative error in each output that would fail a check against an independent value.
#sheet((auto, auto, auto, 1fr), ("output", "noticed", "in", "why 1 % would go unnoticed"), d.sensitivity)

= Signatures <signatures>

#if d.signatures == () [Nobody has signed this model off.] else { block(sticky: true)[
  The status is as it was when this dossier was made; `tribo verify` gives today's. The signature itself is the file
  `signoff.json.sig` in each sign-off's folder, which `ssh-keygen -Y verify -n tribo-signoff` checks. It proves the
  identity; the name and role are the signer's own word.
] }
#for signature in d.signatures [
  == #signature.name
  #block(breakable: false, facts(signature.rows))
]

= Hashes

SHA-256 of the solver and of the reference data. The run record's is \ #raw(d.run).
#for (title, files) in d.hashes.pairs().filter(pair => pair.at(1) != ()) [
  == #title
  #grid(
    columns: (1fr, auto), row-gutter: 3.5pt, column-gutter: 6pt,
    ..files.map(file => (text(7.5pt, file.at(0)), text(8pt, raw(file.at(1))))).flatten(),
  )
]
