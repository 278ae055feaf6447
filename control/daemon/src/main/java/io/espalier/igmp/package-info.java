/**
 * The router's side of IGMPv3 (RFC 3376) and MLDv2 (RFC 3810), with their older versions: one protocol in two layouts.
 * It has no sockets and no clock, and knows nothing of trees.
 */
package io.espalier.igmp;
