<?php
/**
 * One scene, running, with the way to place it.
 *
 * @package WorkerCanvas
 * @var Scene $scene The scene.
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

$embed = new Embed(
	array(
		'scene' => $scene->name,
		'alt'   => __( 'Preview', 'worker-canvas' ),
	)
);
?>
<p>
	<code style="user-select: all"><?php echo esc_html( $scene->shortcode() ); ?></code>
	<?php echo esc_html( $scene->summary() ); ?>
</p>
<div id="worker-canvas-failure" class="notice notice-error inline" role="alert" hidden><p></p></div>
<div style="max-width: 560px; border: 1px solid #c3c4c7; background: #fff">
	<?php echo $embed->html(); // phpcs:ignore WordPress.Security.EscapeOutput -- `Embed` escapes each value. ?>
</div>
