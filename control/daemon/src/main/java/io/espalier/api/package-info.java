/**
 * Both ends of the control process's API, HTTP and JSON on a Unix socket, and where a router keeps its files. It knows
 * nothing of what the resources mean.
 */
package io.espalier.api;
