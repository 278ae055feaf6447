/**
 * Path, PathTear and PathErr (RFC 4875 §5, §7 and §11): takes them in, gives each sub-LSP a next hop and bandwidth, and
 * derives the Path messages that go on. It works on the state in {@code tree}.
 */
package io.espalier.rsvp.engine.path;
