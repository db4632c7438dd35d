"""Swept surfaces and pipes: Szilvási-Nagy and Vendel 4 and 5, and Patrikalakis 8.3 to 8.6."""
