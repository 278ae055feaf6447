/**
 * The signalling of draft-yasukawa-mpls-rsvp-multicast-01 §3 to §5, §7 and §9: its session, and trees written out in a
 * TERO and recorded in a TRRO. It is a dialect for {@code wholetree}.
 */
package io.espalier.rsvp.engine.drafts.treeero;
