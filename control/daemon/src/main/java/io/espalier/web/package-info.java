/**
 * The optional TCP listener: Prometheus metrics, and a page that draws the trees of one router or of a whole lab. It only
 * reads, and only through the API, as any other client would.
 */
package io.espalier.web;
