"""The parts of the reader: plain values, polynomials, the problem and the proof."""
