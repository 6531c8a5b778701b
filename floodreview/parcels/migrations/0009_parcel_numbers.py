from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("communities", "0003_map_settings"),
        ("parcels", "0008_map_changes"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="parcel",
            index=models.Index(fields=["community", "bare_number", "number"], name="parcel_numbers"),
        ),
    ]
