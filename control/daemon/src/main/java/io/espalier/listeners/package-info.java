/**
 * Puts an {@code igmp} querier on each interface that asks for one, and turns what they learn into filters for the fast
 * path and into the trees to join.
 */
package io.espalier.listeners;
