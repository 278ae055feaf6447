/**
 * IPv4 and IPv6 addresses and prefixes as immutable values. Parsing never consults a resolver. Uses nothing else in
 * Espalier.
 */
package io.espalier.address;
