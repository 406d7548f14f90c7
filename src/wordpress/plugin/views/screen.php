<?php
/**
 * The Scenes screen: the list and the form that adds a scene, or one scene and its form.
 *
 * @package WorkerCanvas
 * @var Scene|null   $scene    The scene that is being edited.
 * @var Refusal|null $refusal  Why the last change was refused.
 * @var string       $done     What the last change did.
 * @var string[]     $warnings What the last change took all the same.
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;
?>
<div class="wrap">
	<h1 class="wp-heading-inline"><?php echo esc_html( $scene ? $scene->title : __( 'Scenes', 'worker-canvas' ) ); ?></h1>
	<?php if ( $scene ) : ?>
		<a class="page-title-action" href="<?php echo esc_url( Admin_Screen::url() ); ?>"><?php esc_html_e( 'All scenes', 'worker-canvas' ); ?></a>
	<?php else : ?>
		<a class="page-title-action" href="#worker-canvas-form"><?php esc_html_e( 'Add a scene', 'worker-canvas' ); ?></a>
	<?php endif; ?>
	<hr class="wp-header-end">

	<?php if ( $refusal ) : ?>
		<div class="notice notice-error" role="alert">
			<p><?php echo esc_html( $refusal->html() ); ?> <?php esc_html_e( 'Nothing was changed.', 'worker-canvas' ); ?></p>
		</div>
	<?php elseif ( $done ) : ?>
		<div class="notice notice-success is-dismissible"><p><?php echo esc_html( $done ); ?></p></div>
	<?php endif; ?>
	<?php foreach ( $warnings as $warning ) : ?>
		<div class="notice notice-warning"><p><?php echo esc_html( $warning ); ?></p></div>
	<?php endforeach; ?>

	<?php
	require __DIR__ . ( $scene ? '/preview.php' : '/list.php' );
	require __DIR__ . '/form.php';
	?>
</div>
