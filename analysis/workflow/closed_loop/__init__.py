"""Tests harvest procedures on a simulated stock, which feeds them data and takes their catches."""
