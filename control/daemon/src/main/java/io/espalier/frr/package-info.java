/**
 * Talks to FRR over its vty sockets: reads the TE database of OSPF or IS-IS, and keeps the parameters of this router's
 * links up to date. Start at {@link io.espalier.frr.Frr}. Its calls block, so they stay off the control thread.
 */
package io.espalier.frr;
