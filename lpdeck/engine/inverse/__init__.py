"""The basis inverse: LU factors and their updates. `product_form.Inverse` is the interface."""
