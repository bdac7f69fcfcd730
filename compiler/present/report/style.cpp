#include "compiler/present/report/html.h"

namespace camc::report {

const std::string_view styleSheet = R"css(
:root { color-scheme: light; --ink: #1b1f24; --soft: #59636e; --rule: #d5dae0; --good: #17663a; --bad: #b3261e; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
html { font: 15px/1.45 "Segoe UI", "Helvetica Neue", "Liberation Sans", Arial, sans-serif; color: var(--ink); }
body { max-width: 62rem; margin: 0 auto; padding: 2rem 1.5rem; overflow-wrap: break-word; }
h1 { font-size: 1.7rem; margin: 0 0 .7rem; }
h2 { font-size: 1.3rem; margin: 2rem 0 .7rem; padding-bottom: .2rem; border-bottom: 2px solid var(--ink); }
h3 { font-size: 1.1rem; margin: 1.7rem 0 .4rem; padding-bottom: .15rem; border-bottom: 1px solid var(--soft); }
h2, h3, thead, .lead, .about { break-after: avoid; }
p { margin: .45rem 0; }
a { color: inherit; text-decoration: none; }
nav { margin: .8rem 0; color: var(--soft); }
nav a { margin-right: 1.1rem; text-decoration: underline; }
code { font: .9em Consolas, Menlo, "DejaVu Sans Mono", monospace; }
.kind { font-weight: normal; color: var(--soft); }
.aside, .place, footer { font-size: .87rem; color: var(--soft); }
.aside { margin: .2rem 0; }
.item { display: list-item; margin: .15rem 0 .15rem 1.4rem; }
.place { float: right; margin-left: 1rem; font-size: .78rem; font-weight: normal; color: var(--soft); white-space: nowrap; }
footer { break-before: avoid; margin-top: 2rem; padding-top: .4rem; border-top: 1px solid var(--rule); }

.verdict { margin-bottom: 1rem; padding: .55rem 1rem; border-left: .45rem solid var(--soft); background: #f1f3f5; }
.verdict p { margin: .15rem 0; }
.verdict .item { margin-left: 1.2rem; }
.verdict strong { font-size: 1.2rem; }
.verdict.passed { border-color: var(--good); background: #e8f4ec; }
.verdict.incomplete { border-color: #b07800; background: #fdf0cc; }
.verdict.failed { border-color: var(--bad); background: #fcebe9; }
.warning { margin: .5rem 0; padding: .3rem .9rem; border-left: .3rem solid #b07800; background: #fdf6e3; }

table { width: 100%; margin: .6rem 0 .9rem; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .9rem .2rem 0; text-align: left; vertical-align: baseline; border-bottom: 1px solid var(--rule); }
th:last-child, td:last-child { padding-right: 0; }
th { font-size: .87rem; color: var(--soft); border-bottom-color: var(--soft); }
tr, figure, .step, .verdict, .warning, .results { break-inside: avoid; }
.values, .results { table-layout: fixed; }
.values th:first-child { width: 26%; }
.values th:nth-child(2) { width: 32%; }
.values td:nth-child(3) { font-size: .87rem; color: var(--soft); }
.results th:first-child { width: 26%; }
.estimates td:nth-child(2) { white-space: nowrap; }
.checks td:first-child { font-weight: bold; white-space: nowrap; color: var(--soft); }
.checks .holds td:first-child { color: var(--good); }
.checks .fails td { color: var(--bad); }

math { font-family: "Cambria Math", "STIX Two Math", "Latin Modern Math", "DejaVu Math TeX Gyre", math; }
.scope { color: var(--soft); }
mfrac > * { math-depth: inherit; math-style: inherit; padding-block: .08em; }
msqrt > * { padding-top: .14em; }
mtd { padding: .15em .9em .15em 0; text-align: left; }
.step { padding: .35rem 0 .45rem; border-bottom: 1px solid var(--rule); }
.about { font-size: .87rem; color: var(--soft); }
.about p { margin: 0; }
.formula { margin-top: .15rem; padding-left: 2rem; text-indent: -1.4rem; font-size: .93rem; }
.formula math { margin: .2rem 0; text-indent: 0; }
.formula .result { font-size: 1rem; font-weight: bold; }
.formula .result { display: inline-block; text-indent: 0; }
.result.holds { color: var(--good); }
.result.fails { color: var(--bad); }
.answer { margin: .2rem 0 0 .6rem; }

.figures { margin-top: .8rem; font-size: 0; }
figure { display: inline-block; width: 50%; margin: 0 0 1rem; padding-right: 1rem; vertical-align: top; font-size: 1rem; }
figcaption { font-weight: bold; }
figure > svg { display: block; width: 100%; font-size: 12px; }
figure text { fill: var(--ink); }
.legend { font-size: .87rem; }
.legend span { display: inline-block; margin-right: 1rem; }
.legend svg { width: 1.9em; height: .85em; margin-right: .25em; }

@media screen { .step { overflow-x: auto; overflow-y: hidden; } }
@media screen and (max-width: 44rem) { figure { width: 100%; } }
@page { margin: 16mm 15mm 17mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif; } }
@media print { html { font-size: 9pt; } body { max-width: none; padding: 0; } nav { display: none; } }
)css";

}  // namespace camc::report
