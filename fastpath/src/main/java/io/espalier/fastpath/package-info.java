/**
 * The forwarding process: its arguments, its threads, and the command thread that joins the tables and ports to the shared
 * file. It knows nothing of RSVP or of the configuration file.
 */
package io.espalier.fastpath;
