/**
 * The workers. A burst is received and looked up, passes through a Disruptor ring, and is then replicated into a lane for each
 * egress port. Nothing here allocates once it runs, and this is the one package that trades looks for speed.
 */
package io.espalier.fastpath.forward;
