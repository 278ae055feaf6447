/**
 * Reads, changes and watches Linux's links, neighbours, addresses, routes and rules through rtnetlink. Uses only the
 * socket package.
 */
package io.espalier.bindings.netlink;
