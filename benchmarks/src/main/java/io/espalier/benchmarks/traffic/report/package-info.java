/** The generator's results for people: tables, a progress line and SVG charts. It uses the trial package. */
package io.espalier.benchmarks.traffic.report;
