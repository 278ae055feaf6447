/**
 * Finds trees in a directed graph whose nodes and arcs are numbers. Every search is deterministic, and is bounded by
 * steps and not by time. It uses nothing else of Espalier's.
 */
package io.espalier.te.search;
