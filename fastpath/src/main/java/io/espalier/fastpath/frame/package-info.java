/** Reads and writes Ethernet, MPLS and IP headers at raw addresses. The caller sees to it that the bytes are there. */
package io.espalier.fastpath.frame;
