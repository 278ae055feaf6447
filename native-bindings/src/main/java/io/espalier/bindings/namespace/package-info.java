/**
 * Linux network namespaces, and the frames on their interfaces. One process can hold sockets in many namespaces, which is
 * how the lab plays all its hosts at once. It uses only the socket bindings.
 */
package io.espalier.bindings.namespace;
