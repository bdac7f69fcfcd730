#include "compiler/present/report/html.h"

namespace camc::report {

const std::string_view styleSheet = R"css(
:root { color-scheme: light; --ink: #1b1f24; --soft: #59636e; --rule: #d5dae0; --good: #17663a; --bad: #b3261e; --open: #8a5a00; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
html { font: 15px/1.4 "Segoe UI", "Helvetica Neue", "Liberation Sans", Arial, sans-serif; color: var(--ink); }
body { max-width: 62rem; margin: 0 auto; padding: 2rem 1.5rem; overflow-wrap: break-word; }
h1 { font-size: 1.7rem; line-height: 1.2; margin: 0; padding: .6rem .7rem; }
h2 { font-size: 1.3rem; margin: 1.7rem 0 .6rem; padding-bottom: .15rem; border-bottom: 2px solid var(--ink); }
h3 { font-size: 1.1rem; margin: 1.4rem 0 .4rem; padding-bottom: .15rem; border-bottom: 1px solid var(--soft); }
h3 .faint { font-size: inherit; }
h2, h3, thead, .lead, .about, h2 + p, h3 + p { break-after: avoid; }
p { margin: .45rem 0; }
a { color: inherit; }
code { font: .9em Consolas, Menlo, "DejaVu Sans Mono", monospace; }
.aside, .faint, .colophon { font-size: .87rem; font-weight: normal; color: var(--soft); }
.aside { margin: .2rem 0; }
.item { display: list-item; margin: .15rem 0 .15rem 1.4rem; }
.place { float: right; margin-left: 1rem; font-size: .78rem; font-weight: normal; color: var(--soft); white-space: nowrap; }
.colophon { break-before: avoid; margin-top: 1.5rem; padding-top: .4rem; border-top: 1px solid var(--rule); }
nav { display: none; }

table { width: 100%; margin: .5rem 0 .8rem; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .18rem .9rem .18rem 0; text-align: left; vertical-align: baseline; border-bottom: 1px solid var(--rule); }
th:last-child, td:last-child { padding-right: 0; }
th { font-size: .87rem; color: var(--soft); border-bottom-color: var(--soft); }
tr, figure, .step, .about, .verdict, .warning { break-inside: avoid; }
.values, .answers, .signatures { table-layout: fixed; }
.values:not(:has(tr:nth-child(9))) { break-inside: avoid; }
.values th:first-child { width: 26%; }
.values th:nth-child(2) { width: 28%; }
.values td:nth-child(3) { font-size: .87rem; color: var(--soft); }
.tables { orphans: 1; widows: 1; }
.results { display: inline-table; width: auto; max-width: calc(100% - 1.7rem); margin: .2rem 1.7rem .8rem 0; vertical-align: top; }
.results:has(tr:nth-child(20)) { display: table; }
.results td, .checks td, .runners td { overflow-wrap: anywhere; }
.identity wbr { display: none; }
.estimates td:nth-child(2), .runners td:nth-child(2) { white-space: nowrap; }
.checks td:first-child { font-weight: bold; white-space: nowrap; }
.checks td:nth-child(4), .checks :is(.holds, .fails) td:nth-child(3):not(:last-child) { white-space: nowrap; }
.holds td:first-child, .result.holds { color: var(--good); }
.fails td, .result.fails { color: var(--bad); }
.unchecked td, p.unchecked { color: var(--open); }

.title { margin-bottom: .9rem; border: 1.5px solid var(--ink); }
.title table { margin: 0; border-top: 1px solid var(--ink); }
.title :is(th, td) { padding: .15rem .7rem; border: 0; border-left: 1px solid var(--rule); }
.title :is(th, td):first-child { border-left: 0; }
.title th { padding-bottom: 0; font-size: .75rem; font-weight: normal; }
.identity td { padding-bottom: .35rem; }
.identity b { color: var(--bad); }
.signatures th:first-child { width: 12%; }
.signatures th:last-child { width: 18%; }
.title .signatures td { height: 2.3rem; vertical-align: middle; border-top: 1px solid var(--rule); }

.verdict { margin-bottom: .8rem; padding: .45rem 1rem; border-left: .45rem solid var(--soft); background: #f1f3f5; }
.verdict p { margin: .1rem 0; }
.verdict .item { margin-left: 1.2rem; }
.headline { font-size: 1.2rem; }
.verdict.passed { border-color: var(--good); background: #e8f4ec; }
.verdict.incomplete { border-color: #b07800; background: #fdf0cc; }
.verdict.failed { border-color: var(--bad); background: #fcebe9; }
.warning { margin: .5rem 0; padding: .05rem .9rem; border-left: .3rem solid #b07800; background: #fdf6e3; }
.first h2, .brief h2 { margin: 1rem 0 .3rem; font-size: 1.15rem; }
.abreast { display: flex; gap: 1.5rem; align-items: start; }
.column { flex: 1; min-width: 0; }
.answers { margin: 0; }
.answers td:first-child { width: 52%; }
.abreast figure { flex: none; margin: 0; padding: 0; }
.abreast figure > svg { max-height: 22rem; }

math { font-family: "Cambria Math", "STIX Two Math", "Latin Modern Math", "DejaVu Math TeX Gyre", math; }
.scope { color: var(--soft); }
mfrac > * { math-depth: inherit; math-style: inherit; padding-block: .16em; }
msqrt > * { padding-top: .2em; }
mtd { padding: .15em .9em .15em 0; text-align: left; }
.step { padding: .35rem 0 .45rem; border-bottom: 1px solid var(--rule); }
.about { font-size: .87rem; color: var(--soft); }
.about p { margin-block: 0; }
.formula { clear: right; margin-top: .15rem; padding-left: 2rem; text-indent: -1.4rem; font-size: .93rem; }
.place + .formula { clear: none; }
.formula math { margin: .2rem 0; text-indent: 0; }
.side { display: inline-block; text-indent: 0; }
.formula .result { display: inline-block; text-indent: 0; font-size: 1rem; font-weight: bold; }
.step > p { margin: .2rem 0 0 .6rem; }

.figures { margin-top: .5rem; font-size: 0; orphans: 1; widows: 1; }
figure { display: inline-block; width: 50%; margin: 0 0 .6rem; padding-right: 1rem; vertical-align: top; font-size: 1rem; }
figure.wide { width: 100%; margin-bottom: 0; }
figcaption { font-weight: bold; }
figure > svg { display: block; width: 100%; height: auto; font-family: inherit; }

@media screen { .step { overflow-x: auto; overflow-y: hidden; } }
@media screen and (max-width: 44rem) { figure { width: 100%; } .abreast { display: block; } }
@media screen and (min-width: 75rem) {
  html { padding-left: 14rem; }
  nav { display: block; position: fixed; top: 2rem; right: calc(50% + 24rem); width: 13rem; max-height: 90vh; overflow: auto; }
  nav a { display: block; padding: .15rem 0; color: var(--soft); text-decoration: none; }
}
@page {
  margin: 14mm 15mm 16mm;
  @bottom-left { font: 8pt sans-serif; color: #59636e; }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif; white-space: nowrap; }
}
@media print {
  html { font-size: 9pt; }
  body { max-width: none; padding: 0; }
  .first + h2 { break-before: page; margin-top: 0; }
  .brief figure > svg { max-height: 16rem; }
}
)css";

}  // namespace camc::report
