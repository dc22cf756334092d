/* The platform bus, managed resources and the devicetree. */

static LIST_HEAD(platform_devices);
static LIST_HEAD(platform_drivers);

struct shim_action {
	void (*release)(void *data);
	void *data;
	struct shim_action *earlier;
};

int devm_add_action(struct device *dev, void (*release)(void *), void *data)
{
	dev->managed = kmemdup(&(struct shim_action){ release, data, dev->managed }, sizeof(*dev->managed), 0);
	return 0;
}

static void release_memory(void *block)
{
	kfree(block);
}

void *devm_kmalloc(struct device *dev, size_t size, gfp_t flags)
{
	void *block = kmalloc(size, flags);

	devm_add_action(dev, release_memory, block);
	return block;
}

static void detach(struct device *dev)
{
	for (struct shim_action *action; (action = dev->managed); kfree(action)) {
		dev->managed = action->earlier;
		action->release(action->data);
	}
	dev->driver = dev->driver_data = NULL;
}

static void platform_probe(struct platform_device *pdev, struct platform_driver *driver)
{
	int error;

	if (pdev->dev.driver || !of_match_node(driver->driver.of_match_table, &pdev->node))
		return;
	pdev->dev.driver = &driver->driver;
	error = driver->probe(pdev);
	pdev->is_deferred = error == -EPROBE_DEFER;
	if (error && !pdev->is_deferred)
		dev_err(&pdev->dev, "probe with driver %s failed with error %d", driver->driver.name, error);
	if (error)
		detach(&pdev->dev);
}

static void device_attach(struct platform_device *pdev)
{
	struct platform_driver *driver;

	list_for_each_entry(driver, &platform_drivers, link)
		platform_probe(pdev, driver);
}

int platform_driver_register(struct platform_driver *driver)
{
	struct platform_device *pdev;

	list_add_tail(&driver->link, &platform_drivers);
	list_for_each_entry(pdev, &platform_devices, link)
		platform_probe(pdev, driver);
	return 0;
}

void platform_driver_unregister(struct platform_driver *driver)
{
	list_del(&driver->link);
}

static struct platform_device *platform_device_of(int node)
{
	struct platform_device *pdev;

	list_for_each_entry(pdev, &platform_devices, link)
		if (pdev->node.number == node)
			return pdev;
	return NULL;
}

/* The simulator knows where a peripheral begins, and not how long the devicetree says it is. */
#define ASSUMED_REGION_SIZE 0x200

void SHIM_EXPORT(add_device)(int node, const char *name, u32 base, int irq)
{
	struct platform_device *pdev = kzalloc(sizeof(*pdev), GFP_KERNEL);

	strscpy(pdev->dev.name, name);
	pdev->name = pdev->node.name = pdev->node.full_name = pdev->dev.name;
	pdev->id = -1;
	pdev->irq = irq < 0 ? -ENXIO : irq;
	pdev->resource[0] = (struct resource){ base, base + ASSUMED_REGION_SIZE - 1 };
	pdev->node.number = node;
	pdev->dev.of_node = &pdev->node;
	pdev->dev.bus_name = "platform";
	list_add_tail(&pdev->link, &platform_devices);
	device_attach(pdev);
}

void SHIM_EXPORT(retry_deferred)(void)
{
	struct platform_device *pdev;

	list_for_each_entry(pdev, &platform_devices, link) {
		if (pdev->is_deferred)
			device_attach(pdev);
		if (pdev->is_deferred)
			dev_info(&pdev->dev, "deferred probe pending");
	}
}

void SHIM_EXPORT(bind)(int node)
{
	device_attach(platform_device_of(node));
}

void SHIM_EXPORT(unbind)(int node)
{
	struct platform_device *pdev = platform_device_of(node);
	struct platform_driver *driver = container_of(pdev->dev.driver, struct platform_driver, driver);

	if (driver->remove_new)
		driver->remove_new(pdev);
	else if (driver->remove)
		driver->remove(pdev);
	detach(&pdev->dev);
}

void *devm_platform_get_and_ioremap_resource(struct platform_device *pdev, unsigned int index, struct resource **found)
{
	if (found)
		*found = platform_get_resource(pdev, IORESOURCE_MEM, index);
	return index == 0 ? ioremap(pdev->resource->start, 0) : ERR_PTR(-EINVAL);
}

/* The entry for the node's most specific compatible. */
const struct of_device_id *of_match_node(const struct of_device_id *table, const struct device_node *node)
{
	const struct of_device_id *best = NULL;
	int best_rank = INT_MAX;

	for (; table && table->compatible[0]; table++) {
		int rank = sim_compatible_rank(node->number, table->compatible);

		if (rank && rank < best_rank) {
			best = table;
			best_rank = rank;
		}
	}
	return best;
}

const void *of_device_get_match_data(const struct device *dev)
{
	const struct of_device_id *match = of_match_device(dev->driver->of_match_table, dev);

	return match ? match->data : NULL;
}

struct platform_device *of_find_device_by_node(struct device_node *node)
{
	return platform_device_of(node->number);
}

bool of_property_read_bool(const struct device_node *node, const char *name)
{
	return node && sim_has_property(node->number, name);
}

int of_property_read_u32(const struct device_node *node, const char *name, u32 *value)
{
	if (!of_property_present(node, name))
		return -EINVAL;
	return sim_property_u32(node->number, name, value) ? 0 : -EOVERFLOW;
}

int of_property_read_string(const struct device_node *node, const char *name, const char **text)
{
	const char *found = node ? sim_property_string(node->number, name) : NULL;

	if (found)
		*text = found;
	return found ? 0 : -EINVAL;
}
