/**
 * LSP ping and traceroute (RFC 8029) for trees (RFC 6425) and point-to-point LSPs, as sender and as responder. Requests
 * travel under the LSP's own labels, and replies are routed by Linux. It uses the engine's status and the forwarding package.
 */
package io.espalier.echo;
