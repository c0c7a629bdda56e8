"""The desktop analyzer: `widgets` draw, `sessions` run flowgraphs, and controls join them."""
