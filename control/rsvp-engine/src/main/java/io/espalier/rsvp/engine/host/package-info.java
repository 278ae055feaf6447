/** What the engine asks of the program that runs it: routes, datagrams and a forwarding table. */
package io.espalier.rsvp.engine.host;
