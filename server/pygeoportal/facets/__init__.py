"""From the values of records to categories, by way of classifiers and thesauri."""
