"""The basis inverse in product form. `product_form` is its interface."""
