/**
 * Linux's side of the router: the host interfaces' addresses, routes and switches, and what the kernel knows of carrier,
 * neighbours and routes. It works through netlink, for the one thread that runs the control agent.
 */
package io.espalier.kernel;
